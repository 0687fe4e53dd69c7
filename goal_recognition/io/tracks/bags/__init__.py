"""Tracks from ROS 1 and ROS 2 bags. No ROS is needed."""
