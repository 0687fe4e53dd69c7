<?xml version="1.0"?>
<package format="3">
  <name>goal_recognition</name>
  <version>0.1.0</version>
  <description>Tell where a teammate is going from its motion alone, and move to help.</description>
  <maintainer email="maintainers@goal-recognition.invalid">The goal_recognition maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>action_msgs</exec_depend>
  <exec_depend>builtin_interfaces</exec_depend>
  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>geometry_msgs</exec_depend>
  <exec_depend>lifecycle_msgs</exec_depend>
  <exec_depend>nav2_msgs</exec_depend>
  <exec_depend>nav_msgs</exec_depend>
  <exec_depend>rcl_interfaces</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>rosgraph_msgs</exec_depend>
  <exec_depend>sensor_msgs</exec_depend>
  <exec_depend>std_msgs</exec_depend>
  <exec_depend>std_srvs</exec_depend>
  <exec_depend>tf2_msgs</exec_depend>
  <exec_depend>tf2_ros_py</exec_depend>
  <exec_depend>unique_identifier_msgs</exec_depend>
  <exec_depend>vision_msgs</exec_depend>
  <exec_depend>visualization_msgs</exec_depend>

  <exec_depend>ament_index_python</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>launch_xml</exec_depend>
  <exec_depend>nav2_costmap_2d</exec_depend>
  <exec_depend>nav2_lifecycle_manager</exec_depend>
  <exec_depend>nav2_map_server</exec_depend>
  <exec_depend>nav2_navfn_planner</exec_depend>
  <exec_depend>nav2_planner</exec_depend>
  <exec_depend>ros2launch</exec_depend>
  <exec_depend>ros2run</exec_depend>

  <exec_depend>python3-joblib</exec_depend>
  <exec_depend>python3-matplotlib</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-pil</exec_depend>
  <exec_depend>python3-scipy</exec_depend>
  <exec_depend>python3-shapely</exec_depend>
  <exec_depend>python3-tqdm</exec_depend>
  <exec_depend>python3-yaml</exec_depend>

  <!-- With GOAL_RECOGNITION_INSTALL=robot, rosdep leaves out all that follows. nav2_bringup is
       among it, since it depends on RViz's libraries and, from Jazzy on, on Gazebo. -->
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot">nav2_amcl</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot">nav2_behaviors</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot">nav2_bringup</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot">nav2_bt_navigator</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot">nav2_controller</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot">nav2_regulated_pure_pursuit_controller</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot">nav2_simple_commander</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot">rviz2</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot">tf2_ros</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot">xacro</exec_depend>

  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot and $ROS_DISTRO == humble">gazebo_msgs</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot and $ROS_DISTRO == humble">gazebo_plugins</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot and $ROS_DISTRO == humble">gazebo_ros</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot and $ROS_DISTRO != humble">gz_tools_vendor</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot and $ROS_DISTRO != humble">ros_gz_bridge</exec_depend>
  <exec_depend condition="$GOAL_RECOGNITION_INSTALL != robot and $ROS_DISTRO != humble">ros_gz_sim</exec_depend>

  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">launch_pytest</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">nav2_waypoint_follower</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">python3-hypothesis</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">python3-psutil</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">python3-pytest</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">python3-pytest-timeout</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">robot_state_publisher</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">ros2action</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">ros2lifecycle</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">ros2service</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">ros2topic</test_depend>
  <test_depend condition="$GOAL_RECOGNITION_INSTALL != robot">turtlebot3_gazebo</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
