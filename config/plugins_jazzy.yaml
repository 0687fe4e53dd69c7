# Nav2's plugin and parameter names on Jazzy and Kilted.
/**/planner_server:
  ros__parameters:
    GridBased: {plugin: "nav2_navfn_planner::NavfnPlanner"}

/**/controller_server:
  ros__parameters:
    progress_checker_plugins: [progress_checker]
    enable_stamped_cmd_vel: false     # the simulated bases take Twist
    FollowPath: {desired_linear_vel: 0.22}

/**/behavior_server:
  ros__parameters:
    enable_stamped_cmd_vel: false
    spin: {plugin: "nav2_behaviors::Spin"}
    backup: {plugin: "nav2_behaviors::BackUp"}
    wait: {plugin: "nav2_behaviors::Wait"}
