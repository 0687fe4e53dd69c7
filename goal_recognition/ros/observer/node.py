"""The observer node: teammates' poses in, ranked goals out.

Callbacks only translate and publish. Recognition runs on the thread of `Team`.
"""

from __future__ import annotations

import math
import os
from functools import partial
from typing import Any

from rclpy.executors import Executor
from sensor_msgs.msg import PointCloud2
from std_msgs.msg import String
from std_srvs.srv import Trigger
from visualization_msgs.msg import MarkerArray

from goal_recognition.core.errors import InputError
from goal_recognition.core.estimation.estimator import Estimator
from goal_recognition.core.estimation.settings import EstimatorSettings
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.methods.by_name import MethodSettings, check_takes_habits
from goal_recognition.core.site import Site
from goal_recognition.core.support.trajectories import Trajectories
from goal_recognition.core.track import Measurement
from goal_recognition.io.goals import GoalsFile, parse_goals
from goal_recognition.io.habits import SiteIdentity
from goal_recognition.ros.common import parameters, trajectory_cloud
from goal_recognition.ros.common.health import ERROR, OK, WARN, Health, Status
from goal_recognition.ros.common.inputs import floor_goals, load_goals, teammate_names
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.common.runner import ClosingNode, run_node
from goal_recognition.ros.observer.beliefs import BeliefPublisher
from goal_recognition.ros.observer.feeds import make_feed
from goal_recognition.ros.observer.frames import Frames
from goal_recognition.ros.observer.habit_keeper import HabitKeeper
from goal_recognition.ros.observer.markers import lane_markers, ranking_markers
from goal_recognition.ros.observer.mask_sweeper import MaskSweeper
from goal_recognition.ros.observer.planners import make_planner_source
from goal_recognition.ros.observer.pose_source import PoseSource
from goal_recognition.ros.observer.settings import ObserverSettings
from goal_recognition.ros.observer.team import Snapshot, Team
from goal_recognition.ros.observer.teammate_status import teammate_status

MARKER_PERIOD = TRAJECTORIES_PERIOD = RETRY_PERIOD = 0.25
LEAST_REST = 2.0  # seconds; AMCL is silent for almost as long on a slow robot that moves


class Observer(ClosingNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("observer", **options)
        settings = parameters.declare(self, ObserverSettings, changeable=("goals_file",))
        self._method = parameters.declare(self, MethodSettings)
        self._estimating = parameters.declare(self, EstimatorSettings)
        inflation = parameters.declare(self, Inflation)
        parameters.refuse_misspelt(self)
        self._goals, names = load_goals(settings.goals_file), teammate_names(settings.teammates)

        self._beliefs = BeliefPublisher(self, names)
        self._markers = self.create_publisher(MarkerArray, "goal_markers", reliable())
        self._lanes = self.create_publisher(MarkerArray, "lane_markers", latched())
        self._trajectory_clouds = self.create_publisher(
            PointCloud2, trajectory_cloud.TOPIC, reliable()
        )
        self._refusal, self._carries_belief = "", settings.keep_belief_on_new_map

        self._planning = make_planner_source(self, settings, inflation, self._use_map)
        self._planning.use(self._goals.frame, self._goals.goals)  # before any thread starts
        self._site: Site | None = None  # until there is a planner
        self._keeper = None
        if settings.habits_file:
            check_takes_habits(self._method)
            path = os.path.expanduser(settings.habits_file)
            self._keeper = HabitKeeper(path, names, self._identity)
        changed = self.create_guard_condition(self._publish)
        self._team = Team(names, self._make_estimator, changed.trigger, self._warn)
        self._heard_at: dict[str, float] = {}  # on the node's clock
        frames = Frames(self)
        self._sources = {
            name: PoseSource(
                partial(make_feed, source, self, frames, name),
                self._estimating,
                settings.pose_timeout,
                self._planning.off_map,
                partial(self._offer, name),
            )
            for name, source in zip(names, settings.pose_sources)
        }
        self._use_goals(self._goals)

        parameters.on_change(self, "goals_file", lambda path: self._use_goals(load_goals(path)))
        self.create_subscription(String, "~/goals", self._take_goals, reliable())
        self.create_service(Trigger, "~/reset", self._reset)
        self.every(1 / settings.publish_rate, self._publish)
        self.every(MARKER_PERIOD, self._draw)
        self.every(RETRY_PERIOD, self._mind_silence)
        self.every(TRAJECTORIES_PERIOD, self._publish_trajectories)
        MaskSweeper(self, lambda: (self._planning.grid, self._goals.frame))
        Health(self, self._report)

    def close(self, executor: Executor) -> None:
        self._planning.interrupt()
        self._team.close()
        self._planning.close()
        if self._keeper:
            self._keeper.close()

    def _identity(self) -> SiteIdentity:
        return SiteIdentity(self._goals.goals, self._goals.frame, self._planning.grid)

    def _make_estimator(self, name: str) -> Estimator | None:
        keeper = self._keeper
        learning = (keeper.habits[name], partial(keeper.teach, name)) if keeper else ()
        site = self._site
        return Estimator(site, self._method, self._estimating, *learning) if site else None

    def _start_afresh(self, keep_places: bool = True) -> None:
        planner, grid = self._planning.planner, self._planning.grid
        radius = self._estimating.arrival_radius
        self._site = Site(self._goals.goals, planner, radius, grid) if planner else None
        self._team.restart(keep_places)

    def _use_map(self) -> None:
        site, planner = self._site, self._planning.planner
        has_new_habits = self._keeper and self._keeper.check_site()
        if site and planner and (planner is site.planner or self._carries_belief):
            site.planner, site.grid = planner, self._planning.grid
            self._team.restart() if has_new_habits else self._team.rank_again()
        else:
            self._start_afresh()

    def _use_goals(self, goals: GoalsFile) -> None:
        same_frame = goals.frame == self._goals.frame
        self._planning.use(goals.frame, goals.goals)
        self._goals, self._refusal = goals, ""
        self._beliefs.use(goals)
        self._lanes.publish(lane_markers(goals.frame, self._planning.routes))
        for source in self._sources.values():
            source.feed.target = goals.frame
        if self._keeper:
            self._keeper.check_site()
        self._start_afresh(keep_places=same_frame)

    def _take_goals(self, message: String) -> None:
        source = self.resolve_topic_name("~/goals")
        try:
            self._use_goals(floor_goals(parse_goals(message.data, source), source))
        except InputError as error:
            self._refusal = f"the old goals stay: {error}"

    def _reset(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._team.restart()
        response.success, response.message = True, "every teammate starts a new episode"
        return response

    def _now(self) -> float:
        return float(self.get_clock().now().nanoseconds / 1e9)

    def _offer(self, name: str, measurement: Measurement) -> None:
        self._heard_at[name] = self._now()
        self._team.offer(name, measurement)

    def _warn(self, name: str, fault: str) -> None:
        self._sources[name].warn(fault)

    def _mind_silence(self) -> None:
        long_ago = self._now() - max(self._estimating.rest_time, LEAST_REST)
        for name, source in self._sources.items():
            source.retry()
            if source.may_be_silent and self._heard_at.get(name, math.inf) < long_ago:
                del self._heard_at[name]
                self._team.rest(name)

    def _snapshots(self) -> dict[str, Snapshot]:
        """Of the teammates whose ranking is current. The others are left out, and so go stale."""
        return {
            name: snapshot
            for name, source in self._sources.items()
            if (snapshot := self._team.snapshot(name))
            and not source.outage
            and not snapshot.belief.ranking.nothing_reachable
        }

    def _publish(self) -> None:
        self._beliefs.publish(self._snapshots())

    def _publish_trajectories(self) -> None:
        """A robot that is listed among its own teammates must not flee from itself."""
        if self._trajectory_clouds.get_subscription_count():
            trajectories = Trajectories.of(
                (s.prediction, max(s.belief.measurement.time - s.prediction_time, 0.0))
                for name, s in self._snapshots().items()
                if s.prediction and f"/{name}" != self.get_namespace()
            )
            cloud = trajectory_cloud.trajectories_message(trajectories, self._goals.frame)
            cloud.header.stamp = self.get_clock().now().to_msg()
            self._trajectory_clouds.publish(cloud)

    def _draw(self) -> None:
        watched = self._markers.get_subscription_count() > 0
        self._team.drawing_period = MARKER_PERIOD if watched else None
        if watched:
            goals = self._goals
            self._markers.publish(ranking_markers(goals.frame, goals.goals, self._snapshots()))

    def _report(self) -> dict[str, Status]:
        count = len(self._goals.goals)
        return {
            "goals": Status(WARN, self._refusal) if self._refusal else Status(OK, f"{count} goals"),
            "planner": self._planning.status(),
            **({"habits": _habits_status(self._keeper)} if self._keeper else {}),
            **{
                f"teammate {name}": teammate_status(source, self._team, name)
                for name, source in self._sources.items()
            },
        }


def _habits_status(keeper: HabitKeeper) -> Status:
    legs = {f"legs of {name}": habits.legs for name, habits in keeper.habits.items()}
    if keeper.refusal:
        return Status(ERROR, f"learning without a file: {keeper.refusal}", legs)
    return Status(WARN if keeper.trouble else OK, keeper.trouble or f"kept in {keeper.path}", legs)


def main() -> int:
    return run_node(Observer)
