"""Runs the node where there is no `ros2 run`."""

from goal_recognition.ros.coordinator.node import main

raise SystemExit(main())
