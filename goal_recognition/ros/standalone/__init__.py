"""Running without a ROS installation, and apart from any real robot."""
