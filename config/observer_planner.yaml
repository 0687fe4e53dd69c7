# The observer's own planner. Launch sets the map, the teammate's radius and inflation, and the
# plugin's name.
/**/planner_server:
  ros__parameters:
    planner_plugins: [GridBased]
    expected_planner_frequency: 1.0
    GridBased:
      tolerance: 0.2        # small, since a blocked goal "succeeds" up to this far short
      allow_unknown: false

/**/global_costmap/global_costmap:
  ros__parameters:
    global_frame: map
    robot_base_frame: map   # so that it needs no robot, and no transforms
    update_frequency: 1.0
    publish_frequency: 0.0
    resolution: 0.05
    track_unknown_space: true
    plugins: [static_layer, inflation_layer]
    static_layer:
      plugin: nav2_costmap_2d::StaticLayer
      map_topic: /map       # remapped into the namespace
    inflation_layer:
      plugin: nav2_costmap_2d::InflationLayer
