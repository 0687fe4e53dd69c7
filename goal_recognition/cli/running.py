"""What `recognize` and `evaluate` share: the flags for planners, forecasts and workers."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

from goal_recognition.api.planners import OMPL_OPTIONS, PlannerSettings
from goal_recognition.api.replay import checked_horizons
from goal_recognition.cli.options import add_settings, flag, read_settings
from goal_recognition.core.errors import GoalRecognitionError, InputError
from goal_recognition.core.goals import Goal
from goal_recognition.core.inflation import Inflation
from goal_recognition.core.routes import RouteGraph
from goal_recognition.core.settings import Settings, setting
from goal_recognition.evaluation.batch import Runner
from goal_recognition.io.goals import GoalsFile
from goal_recognition.io.reporting import errors_at, warn
from goal_recognition.io.routes import read_routes
from goal_recognition.planners.sampling.ompl import ALGORITHMS, OmplSettings
from goal_recognition.planners.straight import StraightLinePlanner


@dataclass(frozen=True)
class JobSettings(Settings):
    jobs: int = setting(1, "How many processes share a suite's problems.", 1, 1024)


def add_running_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--learn",
        action="store_true",
        help="Let bayes learn habits from each trip that has ended. A suite is taken in order.",
    )
    parser.add_argument(
        "--horizons",
        metavar="S,S",
        help="Forecast the position that many seconds ahead, as in 4,8.",
    )
    add_route_arguments(parser)
    parser.add_argument("--mesh", metavar="FILE", help="Where the mesh that a suite names is.")
    add_settings(parser, PlannerSettings, "planner")
    add_settings(parser, Inflation)
    add_settings(parser, OmplSettings, *OMPL_OPTIONS)
    add_settings(parser, JobSettings)
    parser.add_argument(
        "--dask", metavar="ADDRESS", help="A Dask scheduler whose workers share the problems."
    )


def add_route_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--routes", metavar="FILE", help="A route graph, to which the teammate keeps.")
    add("--routes-within", metavar="NAME", help="The level, layout or fleet, if it has several.")


def read_lanes(
    args: argparse.Namespace, sites: Iterable[Sequence[Goal]], frame: str = GoalsFile.frame
) -> RouteGraph | None:
    """The graph of `--routes`. It warns of the goals, in any of `sites`, that no lane reaches."""
    if not args.routes:
        if args.routes_within:
            raise InputError(
                "--routes-within chooses among the lanes of a graph; add --routes FILE"
            )
        return None
    graph = read_routes(args.routes, frame, args.routes_within)
    warn_of_unserved(graph, sites)
    return graph


def warn_of_unserved(graph: RouteGraph | None, sites: Iterable[Sequence[Goal]]) -> None:
    if graph:
        from goal_recognition.planners.routes import RoutePlanner  # scipy is slow to load

        planner = RoutePlanner(graph, StraightLinePlanner())
        for message in filter(None, dict.fromkeys(map(planner.unserved, sites))):
            warn(message)


def read_horizons(args: argparse.Namespace) -> tuple[float, ...]:
    if args.horizons is None:
        return ()
    with errors_at("--horizons"):
        words = [word.strip().removesuffix("s") for word in args.horizons.split(",")]
        return tuple(checked_horizons(words).tolist())


def ompl_options(args: argparse.Namespace) -> dict[str, Any]:
    settings = read_settings(args, OmplSettings)
    options = {name: getattr(settings, name) for name in OMPL_OPTIONS}
    for name, value in options.items():
        if (
            args.planner not in ALGORITHMS
            and name != "seed"
            and value != getattr(OmplSettings, name)
        ):
            raise InputError(f"{flag(name)} is for OMPL; add --planner {' or '.join(ALGORITHMS)}")
    return options


@contextmanager
def runner_for(args: argparse.Namespace, routes: RouteGraph | None) -> Iterator[Runner]:
    jobs = read_settings(args, JobSettings).jobs
    if args.learn and (jobs > 1 or args.dask):
        raise InputError("--learn takes the problems in order, so it cannot use --jobs or --dask")
    with ExitStack() as stack:
        if args.dask:
            jobs = max(jobs, 2, stack.enter_context(_dask_backend(args.dask)))
        yield Runner(args.planner, ompl_options(args), jobs, read_settings(args, Inflation), routes)


@contextmanager
def _dask_backend(address: str) -> Iterator[int]:
    """Send joblib's work to a cluster, and give the number of its threads."""
    import joblib

    try:
        from distributed import Client
    except ImportError:
        raise InputError("--dask needs Dask; pip install 'dask[distributed]'") from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address} ({error})") from None
    with client:
        threads = sum(client.nthreads().values())
        if not threads:
            raise GoalRecognitionError(
                f"the Dask scheduler at {address} has no workers; start some"
            )
        with joblib.parallel_backend("dask"):
            yield threads
