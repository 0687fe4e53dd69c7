rosbag2_bagfile_information:
  compression_format: ''
  compression_mode: ''
  custom_data: null
  duration:
    nanoseconds: 43500000000
  files:
  - duration:
      nanoseconds: 43500000000
    message_count: 88
    path: trip.mcap
    starting_time:
      nanoseconds_since_epoch: 1000000000
  message_count: 88
  relative_file_paths:
  - trip.mcap
  ros_distro: rosbags
  starting_time:
    nanoseconds_since_epoch: 1000000000
  storage_identifier: mcap
  topics_with_message_count:
  - message_count: 88
    topic_metadata:
      name: /teammate/odom
      offered_qos_profiles: ''
      serialization_format: cdr
      type: nav_msgs/msg/Odometry
      type_description_hash: 
        RIHS01_3cc97dc7fb7502f8714462c526d369e35b603cfc34d946e3f2eda2766dfec6e0
  version: 8
