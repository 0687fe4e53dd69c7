# Nav2's plugin and parameter names from Lyrical on.
/**/planner_server:
  ros__parameters:
    GridBased: {plugin: "nav2_navfn_planner::NavfnPlanner"}

/**/bt_navigator:
  ros__parameters:
    error_code_name_prefixes: [compute_path, follow_path, spin, backup, wait]
    allow_navigator_preemption: true  # or a route is rejected unseen, and no coordinator yields

/**/controller_server:
  ros__parameters:
    progress_checker_plugins: [progress_checker]
    enable_stamped_cmd_vel: false     # the simulated bases take Twist
    FollowPath: {max_linear_vel: 0.22}

/**/behavior_server:
  ros__parameters:
    enable_stamped_cmd_vel: false
    spin: {plugin: "nav2_behaviors::Spin"}
    backup: {plugin: "nav2_behaviors::BackUp"}
    wait: {plugin: "nav2_behaviors::Wait"}
