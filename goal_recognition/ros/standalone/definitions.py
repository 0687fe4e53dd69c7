"""The interfaces that the nodes need and no wheel has, with Jazzy's fields in wire order."""

DEFINITIONS = {
    "nav2_msgs": {
        "action/ComputePathToPose.action": """
            geometry_msgs/PoseStamped goal
            geometry_msgs/PoseStamped start
            string planner_id
            bool use_start
            ---
            uint16 NONE=0
            uint16 UNKNOWN=200
            uint16 INVALID_PLANNER=201
            uint16 TF_ERROR=202
            uint16 START_OUTSIDE_MAP=203
            uint16 GOAL_OUTSIDE_MAP=204
            uint16 START_OCCUPIED=205
            uint16 GOAL_OCCUPIED=206
            uint16 TIMEOUT=207
            uint16 NO_VALID_PATH=208
            nav_msgs/Path path
            builtin_interfaces/Duration planning_time
            uint16 error_code
            string error_msg
            ---
        """,
        "action/NavigateToPose.action": """
            geometry_msgs/PoseStamped pose
            string behavior_tree
            ---
            uint16 NONE=0
            uint16 error_code
            string error_msg
            ---
            geometry_msgs/PoseStamped current_pose
            builtin_interfaces/Duration navigation_time
            builtin_interfaces/Duration estimated_time_remaining
            int16 number_of_recoveries
            float32 distance_remaining
        """,
        "msg/CostmapFilterInfo.msg": """
            std_msgs/Header header
            uint8 type
            string filter_mask_topic
            float32 base
            float32 multiplier
        """,
    },
    "tf2_msgs": {"msg/TFMessage.msg": "geometry_msgs/TransformStamped[] transforms"},
    "vision_msgs": {
        "msg/BoundingBox3D.msg": """
            geometry_msgs/Pose center
            geometry_msgs/Vector3 size
        """,
        "msg/ObjectHypothesis.msg": """
            string class_id
            float64 score
        """,
        "msg/ObjectHypothesisWithPose.msg": """
            ObjectHypothesis hypothesis
            geometry_msgs/PoseWithCovariance pose
        """,
        "msg/Detection3D.msg": """
            std_msgs/Header header
            ObjectHypothesisWithPose[] results
            BoundingBox3D bbox
            string id
        """,
        "msg/Detection3DArray.msg": """
            std_msgs/Header header
            Detection3D[] detections
        """,
    },
}
