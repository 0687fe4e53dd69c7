"""The scenarios, by the names that `--scenario` takes."""

from goal_recognition.task.scenarios.crossing import CROSSING
from goal_recognition.task.scenarios.errands import ERRANDS
from goal_recognition.task.scenarios.feint import FEINT
from goal_recognition.task.scenarios.paper import PAPER
from goal_recognition.task.scenarios.shared_route import SHARED_ROUTE

SCENARIOS = {
    "paper": PAPER,
    "shared-route": SHARED_ROUTE,
    "feint": FEINT,
    "errands": ERRANDS,
    "crossing": CROSSING,
}
