"""The names of Nav2's error codes, from Jazzy on.

The navigator forwards the code of whichever server failed, so its own result type lacks the names.
"""

_PLANNER = (
    "UNKNOWN INVALID_PLANNER TF_ERROR START_OUTSIDE_MAP GOAL_OUTSIDE_MAP START_OCCUPIED"
    " GOAL_OCCUPIED TIMEOUT NO_VALID_PATH"
)
# Each action numbers its errors in a row, from a first code of its own.
_ROWS = [
    (1, "behaviour tree", "GOAL_REJECTED SEND_GOAL_FAILURE"),
    (
        100,
        "controller",
        "UNKNOWN INVALID_CONTROLLER TF_ERROR INVALID_PATH PATIENCE_EXCEEDED"
        " FAILED_TO_MAKE_PROGRESS NO_VALID_CONTROL CONTROLLER_TIMED_OUT TIMEOUT",
    ),
    (200, "planner", _PLANNER),
    (300, "planner", f"{_PLANNER} NO_VIAPOINTS_GIVEN"),
    (
        400,
        "route",
        "UNKNOWN TF_ERROR NO_VALID_GRAPH INDETERMINANT_NODES_ON_GRAPH TIMEOUT NO_VALID_ROUTE"
        " OPERATION_FAILED INVALID_EDGE_SCORER_USE",
    ),
    (
        500,
        "smoother",
        "UNKNOWN INVALID_SMOOTHER TIMEOUT SMOOTHED_PATH_IN_COLLISION FAILED_TO_SMOOTH_PATH"
        " INVALID_PATH",
    ),
    (700, "spin", "UNKNOWN TIMEOUT TF_ERROR COLLISION_AHEAD"),
    (710, "back-up", "UNKNOWN TIMEOUT TF_ERROR INVALID_INPUT COLLISION_AHEAD"),
    (720, "drive-on-heading", "UNKNOWN TIMEOUT TF_ERROR COLLISION_AHEAD INVALID_INPUT"),
    (730, "assisted teleop", "UNKNOWN TIMEOUT TF_ERROR"),
    (740, "wait", "UNKNOWN TIMEOUT"),
    (9000, "navigator", "UNKNOWN FAILED_TO_LOAD_BEHAVIOR_TREE TF_ERROR TIMEOUT"),
]
ERROR_NAMES = {
    code: f"{server} {name}"
    for first, server, names in _ROWS
    for code, name in enumerate(names.split(), first)
}
