# Nav2 for the two simulated robots. What differs by distro is in plugins_<distro>.yaml, and
# each of those serves until the next.
# /map and /scan are remapped into each robot's namespace.
/**/amcl:
  ros__parameters:
    base_frame_id: base_footprint
    set_initial_pose: true
    laser_max_range: 8.0
    max_particles: 1000
    min_particles: 300
    alpha1: 0.05
    alpha2: 0.05
    alpha3: 0.05
    alpha4: 0.05

/**/bt_navigator:
  ros__parameters:
    robot_base_frame: base_footprint
    bt_loop_duration: 50
    default_server_timeout: 2000      # ms; the stock 20 fails on a busy machine
    wait_for_service_timeout: 20000
    transform_tolerance: 1.0

/**/controller_server:
  ros__parameters:
    controller_frequency: 20.0
    failure_tolerance: 1.0
    controller_plugins: [FollowPath]
    goal_checker_plugins: [general_goal_checker]      # Lyrical's trees ask for it by this name
    progress_checker:
      plugin: nav2_controller::SimpleProgressChecker
      required_movement_radius: 0.25
      movement_time_allowance: 15.0
    general_goal_checker:
      plugin: nav2_controller::SimpleGoalChecker
      xy_goal_tolerance: 0.25
      yaw_goal_tolerance: 0.25
    FollowPath:
      plugin: nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController
      lookahead_dist: 0.4
      rotate_to_heading_angular_vel: 1.8
      rotate_to_heading_min_angle: 0.785
      max_angular_accel: 10.0         # per control step, which is on the wall clock
      approach_velocity_scaling_dist: 0.3
      regulated_linear_scaling_min_speed: 0.15
      use_cost_regulated_linear_velocity_scaling: false
      transform_tolerance: 1.0

/**/local_costmap/local_costmap:
  ros__parameters:
    global_frame: odom
    robot_base_frame: base_footprint
    robot_radius: 0.11
    rolling_window: true
    width: 3
    height: 3
    resolution: 0.05
    update_frequency: 5.0
    publish_frequency: 1.0
    transform_tolerance: 1.0
    plugins: [obstacle_layer, inflation_layer]
    obstacle_layer:
      plugin: nav2_costmap_2d::ObstacleLayer
      observation_sources: scan
      scan: {topic: /scan, data_type: LaserScan, clearing: true, inf_is_valid: true, max_obstacle_height: 2.0}
    inflation_layer: {plugin: "nav2_costmap_2d::InflationLayer", inflation_radius: 0.55, cost_scaling_factor: 5.0}

/**/global_costmap/global_costmap:
  ros__parameters:
    robot_base_frame: base_footprint
    robot_radius: 0.11
    resolution: 0.05
    update_frequency: 2.0
    publish_frequency: 0.5
    transform_tolerance: 1.0
    plugins: [static_layer, obstacle_layer, inflation_layer]
    static_layer: {plugin: "nav2_costmap_2d::StaticLayer", map_topic: /map}
    obstacle_layer:
      plugin: nav2_costmap_2d::ObstacleLayer
      observation_sources: scan
      scan: {topic: /scan, data_type: LaserScan, clearing: true, inf_is_valid: true, max_obstacle_height: 2.0}
    inflation_layer: {plugin: "nav2_costmap_2d::InflationLayer", inflation_radius: 0.55, cost_scaling_factor: 5.0}

/**/planner_server:
  ros__parameters:
    planner_plugins: [GridBased]
    expected_planner_frequency: 1.0
    GridBased: {tolerance: 0.5}

/**/behavior_server:
  ros__parameters:
    robot_base_frame: base_footprint
    behavior_plugins: [spin, backup, wait]
    transform_tolerance: 1.0
