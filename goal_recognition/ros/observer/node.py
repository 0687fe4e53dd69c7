"""The observer node: teammates' poses in, ranked goals out.

Callbacks only translate and publish. Recognition runs on the thread of `Team`.
"""

from __future__ import annotations

import os
from functools import partial
from typing import Any

from geometry_msgs.msg import PoseStamped
from rclpy.executors import Executor
from sensor_msgs.msg import PointCloud2
from std_msgs.msg import Float64, String
from std_srvs.srv import Trigger
from visualization_msgs.msg import MarkerArray

from goal_recognition.core.errors import InputError
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.methods.by_name import MethodSettings, check_takes_habits
from goal_recognition.core.poses.sightings import Sighting, SightingSettings
from goal_recognition.core.recognizer import Ranking
from goal_recognition.core.support.trajectories import Trajectories
from goal_recognition.core.tracking import Tracker, TrackingSettings
from goal_recognition.io.goals import GoalsFile, parse_goals
from goal_recognition.io.habits import SiteIdentity
from goal_recognition.ros.common import parameters, trajectory_cloud
from goal_recognition.ros.common.conversions import pose_stamped, to_stamp
from goal_recognition.ros.common.health import ERROR, OK, WARN, Health, Status
from goal_recognition.ros.common.inputs import floor_goals, load_goals, teammate_names
from goal_recognition.ros.common.qos import latched, reliable
from goal_recognition.ros.common.rankings import DetectionWriter
from goal_recognition.ros.common.runner import ClosingNode, run_node
from goal_recognition.ros.messages import Detection3DArray
from goal_recognition.ros.observer.feeds import make_feed
from goal_recognition.ros.observer.forecasts import ForecastPublisher
from goal_recognition.ros.observer.frames import Frames
from goal_recognition.ros.observer.habit_keeper import HabitKeeper
from goal_recognition.ros.observer.markers import ranking_markers
from goal_recognition.ros.observer.mask_sweeper import MaskSweeper
from goal_recognition.ros.observer.planners import make_planner_source
from goal_recognition.ros.observer.pose_source import PoseSource
from goal_recognition.ros.observer.settings import ObserverSettings
from goal_recognition.ros.observer.team import Estimate, Team
from goal_recognition.ros.observer.teammate_status import teammate_status

MARKER_PERIOD = TRAJECTORIES_PERIOD = RETRY_PERIOD = 0.25


class Observer(ClosingNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("observer", **options)
        settings = parameters.declare(self, ObserverSettings, changeable=("goals_file",))
        self._method = parameters.declare(self, MethodSettings)
        self._tracking = parameters.declare(self, TrackingSettings)
        sighting = parameters.declare(self, SightingSettings)
        inflation = parameters.declare(self, Inflation)
        parameters.refuse_misspelt(self)
        self._goals, names = load_goals(settings.goals_file), teammate_names(settings.teammates)

        self._ranked = self.create_publisher(Detection3DArray, "ranked_goals", reliable())
        self._markers = self.create_publisher(MarkerArray, "goal_markers", reliable())
        self._trajectory_clouds = self.create_publisher(
            PointCloud2, trajectory_cloud.TOPIC, reliable()
        )
        suffixes = {name: f"/{name}".rstrip("/") if len(names) > 1 else "" for name in names}
        self._tops, self._nones = (
            {name: self.create_publisher(kind, topic + suffixes[name], latched()) for name in names}
            for kind, topic in [(PoseStamped, "top_goal"), (Float64, "none_of_these")]
        )
        self._forecasts = {name: ForecastPublisher(self, suffixes[name]) for name in names}
        self._announced: dict[str, Ranking] = {}
        self._refusal, self._carries_belief = "", settings.keep_belief_on_new_map

        self._planning = make_planner_source(self, settings, inflation, self._use_map)
        self._planner, self._keeper = self._planning.planner, None
        if settings.habits_file:
            check_takes_habits(self._method)
            self._keeper = HabitKeeper(os.path.expanduser(settings.habits_file), names, self._site)
        changed = self.create_guard_condition(self._publish)
        self._team = Team(names, self._make_tracker, changed.trigger)
        frames = Frames(self)
        self._sources = {
            name: PoseSource(
                partial(make_feed, source, self, frames, name),
                sighting,
                settings.pose_timeout,
                self._planning.off_map,
                partial(self._team.offer, name),
            )
            for name, source in zip(names, settings.pose_sources)
        }
        self._use_goals(self._goals)

        parameters.on_change(self, "goals_file", lambda path: self._use_goals(load_goals(path)))
        self.create_subscription(String, "~/goals", self._take_goals, reliable())
        self.create_service(Trigger, "~/reset", self._reset)
        self.every(1 / settings.publish_rate, self._publish)
        self.every(MARKER_PERIOD, self._draw)
        self.every(RETRY_PERIOD, self._place_again)
        self.every(TRAJECTORIES_PERIOD, self._publish_trajectories)
        MaskSweeper(self, lambda: (self._planning.grid, self._goals.frame))
        Health(self, self._report)

    def close(self, executor: Executor) -> None:
        self._planning.interrupt()
        self._team.close()
        self._planning.close()
        if self._keeper:
            self._keeper.close()

    def _site(self) -> SiteIdentity:
        return SiteIdentity(self._goals.goals, self._goals.frame, self._planning.grid)

    def _make_tracker(self, name: str) -> Tracker | None:
        planner = self._planning.planner
        if planner is None:
            return None
        keeper = self._keeper
        learning = (keeper.habits[name], partial(keeper.teach, name)) if keeper else ()
        return Tracker(self._goals.goals, planner, self._method, self._tracking, *learning)

    def _use_map(self) -> None:
        old, self._planner = self._planner, self._planning.planner
        is_new = self._planner is not old
        if (self._keeper and self._keeper.check_site()) or (is_new and not self._carries_belief):
            self._team.restart()
        elif is_new and self._planner:
            self._team.use_planner(self._planner)

    def _use_goals(self, goals: GoalsFile) -> None:
        same_frame = goals.frame == self._goals.frame
        self._goals, self._refusal = goals, ""
        self._planning.use(goals.frame, goals.goals)
        self._writers = {n: DetectionWriter(n, goals.frame, goals.goals) for n in self._sources}
        for source in self._sources.values():
            source.feed.target = goals.frame
        if self._keeper:
            self._keeper.check_site()
        self._team.restart(keep_places=same_frame)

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

    def _place_again(self) -> None:
        for source in self._sources.values():
            source.retry()

    def _estimates(self) -> dict[str, Estimate]:
        """Of the teammates whose ranking is current. The others are left out, and so go stale."""
        estimates = {name: self._team.estimate(name) for name in self._sources}
        return {
            name: estimate
            for name, estimate in estimates.items()
            if estimate
            and not self._sources[name].outage
            and not estimate.ranking.nothing_reachable
        }

    def _publish(self) -> None:
        estimates = self._estimates()
        array = Detection3DArray(
            detections=[
                self._writers[n].write(e.seen, e.ranking, len(e.unplanned), e.moved)
                for n, e in estimates.items()
            ]
        )
        array.header.frame_id = self._goals.frame
        array.header.stamp = self.get_clock().now().to_msg()
        self._ranked.publish(array)
        for name, forecasts in self._forecasts.items():
            forecasts.publish(estimates.get(name), self._goals.frame)
        for name, estimate in estimates.items():
            if self._announced.get(name) is not estimate.ranking:
                self._announced[name] = estimate.ranking
                self._announce(name, estimate.ranking, estimate.seen)

    def _announce(self, name: str, ranking: Ranking, seen: Sighting) -> None:
        leader = ranking.top
        top = next(goal for goal in self._goals.goals if goal.name == leader)
        message = pose_stamped(self._goals.frame, top.position)
        message.header.stamp = to_stamp(seen.time)
        self._tops[name].publish(message)
        if ranking.none_of_these is not None:
            self._nones[name].publish(Float64(data=float(ranking.none_of_these)))

    def _publish_trajectories(self) -> None:
        """A robot that is listed among its own teammates must not flee from itself."""
        if self._trajectory_clouds.get_subscription_count():
            trajectories = Trajectories.of(
                (e.prediction, max(e.seen.time - e.prediction_time, 0.0))
                for name, e in self._estimates().items()
                if e.prediction and f"/{name}" != self.get_namespace()
            )
            cloud = trajectory_cloud.trajectories_message(trajectories, self._goals.frame)
            cloud.header.stamp = self.get_clock().now().to_msg()
            self._trajectory_clouds.publish(cloud)

    def _draw(self) -> None:
        watched = self._markers.get_subscription_count() > 0
        self._team.drawing_period = MARKER_PERIOD if watched else None
        if watched:
            goals = self._goals
            self._markers.publish(ranking_markers(goals.frame, goals.goals, self._estimates()))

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
