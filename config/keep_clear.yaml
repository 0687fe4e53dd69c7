# What the supporter's Nav2 needs to plan around the forecast. Launch puts the topic in its namespace.
/**/global_costmap/global_costmap:
  ros__parameters:
    filters: [forecast_filter]
    forecast_filter:
      plugin: nav2_costmap_2d::KeepoutFilter
      filter_info_topic: /forecast_filter_info
