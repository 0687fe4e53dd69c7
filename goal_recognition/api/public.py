"""Where each name in `goal_recognition.__all__` comes from."""

# ruff: noqa: F401
from goal_recognition.api.offline import learn, recognize
from goal_recognition.api.planners import make_planner
from goal_recognition.core.errors import GoalRecognitionError, GoalRecognitionWarning, InputError
from goal_recognition.core.geometry import Path
from goal_recognition.core.goals import Goal
from goal_recognition.core.habits.memory import Habits
from goal_recognition.core.methods.by_name import MethodSettings, make_recognizer
from goal_recognition.core.methods.mirroring import MirroringRecognizer
from goal_recognition.core.planner import Planner
from goal_recognition.core.recognizer import Observation, Ranking
from goal_recognition.core.track import Track
from goal_recognition.io.goals import read_goals
from goal_recognition.io.habits import read_habits
from goal_recognition.io.tracks.reader import read_track, read_tracks
