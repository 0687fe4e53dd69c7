# What the releases 9c7694b and 85c5b27 offered. Later ones may add, but take nothing away.
# A list is a default, and then the other choices or the ends of the range.
signatures:
  Goal: (name, position, prior=1.0, supports=())
  MethodSettings: (method='bayes', prune_angle=120.0, heuristics=True)
  MirroringRecognizer: (goals, start, planner, should_recompute=..., should_prune=...)
  MirroringRecognizer.observe: (self, observation)
  MirroringRecognizer.plans: (self)
  Observation: (points, time=None, heading=None, correction=None)
  Observation.of: (points, time=None, heading=None)
  Path: (points)
  Path.distance_to: (self, point)
  Path.through: (*points)
  Planner.plan: (self, start, goal)
  Ranking: >-
    (probabilities, pruned=..., unreachable=..., unplanned=..., none_of_these=None,
    planner_calls=0, planning_time=0.0, forecast=None, eta=None)
  Track: (positions, times=None, headings=None, drifts=None)
  Track.of: (positions, times=None, headings=None)
  learn: (tracks, goals, planner=None, habits=None)
  make_planner: >-
    (map=None, planner='auto', robot_radius=0.0, *, inflation_radius=0.55, cost_scaling_factor=5.0,
    **ompl)
  make_recognizer: (goals, start, planner, settings, habits=None)
  read_goals: (path, within=None)
  read_habits: (path, teammate=None)
  read_track: >-
    (path, topic=None, frame='map', *, columns=None, units=None, up=None, track_frame=None,
    agent=None)
  read_tracks: (path, topic=None, frame='map', **keywords)
  recognize: >-
    (track, goals, planner=None, *, habits=None, horizons=(), third_number=None, **settings)

flags:
  demo:
    # The demo's own test shows where it goes without these two.
    --goal: [..., goal_1, goal_2, goal_3, goal_4]
    --start: [..., start_1, start_2, start_3]
    --method: &methods [bayes, baseline, recompute, prune, both, no-recompute, cost-difference]
    --policy: &policies [top, hedge]
    --plot: [null, run.png]
    --json: [false]
  experiment:
    --scenario: [paper, shared-route, feint]
    --simulator: [embedded, gazebo]
    --runs: [17, 1]
    --pose-noise: [0.02, 0]
    --seed: [0, 1]
    --method: *methods
    --policy: *policies
    --json: [false]
  recognize track.csv:
    <<: &running
      --plot: [null, plot.png]
      --prune-angle: [120, 90]
      --heuristics: [true]
      --mesh: [null, world.dae]
      --planner: [auto, straight, field, trrt, rrt-star]
      --time-limit: [1, 0.5]
      --seed: [0, 1]
      --shorten: [true]
      --robot-mesh: ["", robot.dae]
      --jobs: [1, 2]
      --dask: [null, "tcp://127.0.0.1:8786"]
    --goals: [null, goals.yaml]
    --map: [null, room.yaml]
    --topic: [null, /odom]
    --problems: [null, suite.jsonl]
    --format: [table, csv, jsonl]
    --method: *methods
    --robot-radius: [0, 0.2]
  evaluate one.jsonl two.jsonl:
    <<: *running
    --methods: [..., "both,bayes"]
    --sample: [null, 30]
    --json: [false]
  generate office:
    --map: [null, room.yaml]
    --seed: [0, 1]
    --points: [11, 5]
    --robot-radius: [0.2, 0]
  import-starcraft GRPS starcraft: {}

parameters:
  observer:
    goals_file: [""]
    teammates: [[teammate]]
    pose_source: [odom, amcl_pose]
    pose_timeout: [2.0, 0.05]
    planner: [nav2, field, straight]
    planner_action: [observer_planner/compute_path_to_pose]
    planner_id: [""]
    planner_timeout: [2.0, 0.05]
    path_tolerance: [0.25, 0.01]
    robot_radius: [0.11, 0, 10]
    publish_rate: [20.0, 1, 100]
    method: [bayes, baseline, recompute, prune, both, no-recompute, cost-difference]
    prune_angle: [120.0, 0, 180]
    heuristics: [true]
    observation_distance: [0.1, 0.01, 100]
    observation_angle: [0.2, 0.01, 4]
    arrival_radius: [0.5, 0, 100]
    rest_time: [3.0, 0]
    max_speed: [2.0, 0.01]
  coordinator:
    goals_file: [""]
    teammate: [""]
    enabled: [true]
    stale_after: [2.0, 0.05]
    navigator_action: [navigate_to_pose]
    navigator_timeout: [5.0, 0.05]
    max_retries: [3, 0, 1000]
    retry_delay: [1.0, 0]
    policy: [top, hedge]
    switch_margin: [1.05, 1, 100]
    switch_time: [1.0, 0]
    commit_probability: [0.7, 0.5, 1]
  embedded_field:
    start: [start_1]
    parts: [[teammate, supporter, planner]]
    map_file: [""]
    speed: [1.0, 0.01, 100]
    pose_noise: [0.0, 1]
    seed: [0]

# Of nodes at the root, with the default parameters.
publishers:
  observer:
    /ranked_goals: vision_msgs/msg/Detection3DArray
    /top_goal: geometry_msgs/msg/PoseStamped
    /none_of_these: std_msgs/msg/Float64
    /forecast_path: nav_msgs/msg/Path
    /time_to_arrival: std_msgs/msg/Float64
    /forecast_courses: sensor_msgs/msg/PointCloud2
    /goal_markers: visualization_msgs/msg/MarkerArray
    /diagnostics: diagnostic_msgs/msg/DiagnosticArray
  coordinator:
    /support_claims: vision_msgs/msg/Detection3D
    /support_target: geometry_msgs/msg/PoseStamped
    /support_markers: visualization_msgs/msg/MarkerArray
    /diagnostics: diagnostic_msgs/msg/DiagnosticArray
  embedded_field:
    /clock: rosgraph_msgs/msg/Clock
    /map: nav_msgs/msg/OccupancyGrid
    /teammate/odom: nav_msgs/msg/Odometry
    /supporter/odom: nav_msgs/msg/Odometry
subscriptions:
  observer:
    /teammate/odom: nav_msgs/msg/Odometry
    /observer/goals: std_msgs/msg/String
  coordinator:
    /ranked_goals: vision_msgs/msg/Detection3DArray
    /support_claims: vision_msgs/msg/Detection3D
services:
  observer: {/observer/reset: std_srvs/srv/Trigger}
  coordinator: {/coordinator/enable: std_srvs/srv/SetBool}

launch:
  planner: &planner
    <<: &site
      map: [""]
      namespace: [""]
      use_sim_time: ["false"]
    robot_radius: ["0.11"]
  observer:
    <<: [*planner, &observing {
      goals_file: [""], teammates: [teammate], method: *methods, planner: [nav2, field, straight],
      pose_source: [odom, amcl_pose], rviz: ["false"], params_file: [""]}]
  turtlebot:
    <<: [*site, *observing]
    model: [burger, waffle, waffle_pi, turtlebot4]
    policy: *policies
    enabled: ["true"]
  soccer:
    goal: [goal_1, goal_2, goal_3, goal_4, none]
    start: [start_1, start_2, start_3]
    method: *methods
    policy: *policies
    planner: [nav2, field, straight]
    simulator: [gazebo, embedded, embedded-nav2]
    localization: [exact, amcl]
    speed: ["1.0"]
    gui: ["true"]
    rviz: ["true"]
    params_file: [""]

executables: [goal-recognition, observer, coordinator, embedded_field, embedded_bases, send_teammate]
extras: [ros, fields, mesh, ompl, bags, all, dev]
