# Nav2's plugin and parameter names on Humble.
/**/planner_server:
  ros__parameters:
    GridBased: {plugin: nav2_navfn_planner/NavfnPlanner}

/**/controller_server:
  ros__parameters:
    progress_checker_plugin: progress_checker
    FollowPath: {desired_linear_vel: 0.22}

/**/behavior_server:
  ros__parameters:
    spin: {plugin: nav2_behaviors/Spin}
    backup: {plugin: nav2_behaviors/BackUp}
    wait: {plugin: nav2_behaviors/Wait}
