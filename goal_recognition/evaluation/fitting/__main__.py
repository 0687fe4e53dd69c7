"""Fits the weights of `bayes` to suites and to simulated robots, and scores them."""

from __future__ import annotations

import argparse
import json
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from goal_recognition.core.errors import GoalRecognitionError
from goal_recognition.core.forecasting import prediction
from goal_recognition.core.methods.bayes import model
from goal_recognition.evaluation.batch import Runner
from goal_recognition.evaluation.fitting.fit import Suite, drill_suites, fit, scores
from goal_recognition.evaluation.fitting.motion_models import (
    fit_motion_models,
    lateness,
    miss,
    moments,
    rise,
)
from goal_recognition.evaluation.fitting.recordings import record, record_as_live
from goal_recognition.evaluation.scoring import check_scorable
from goal_recognition.io.reporting import errors_at, file_errors
from goal_recognition.io.suites import Problem, read_suite


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="scripts/fit", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE")
    add("--habits", nargs="+", default=[], help="More suites, each one site's traffic in order.")
    add("--mesh", metavar="FILE", help="Where the mesh that a suite names is.")
    add("--drills", type=int, default=100, help="Simulated sites. Default: %(default)s.")
    add("--out", type=Path, help="Default: the package's own file.")
    add("--leave-out", action="store_true", help="Also score each suite by a fit without its map.")
    add("--manners", action="store_true", help="Fit the forecast to the --habits suites instead.")
    args = parser.parse_args(argv)
    if not args.habits:
        parser.error("give at least one suite with --habits, or habits would have no weight")
    if args.manners:
        out = args.out or Path(prediction.__file__).with_name("motion_models.json")
        _fit_motion_models(args.habits, args.mesh, out, args.leave_out)
        return
    paths = args.suites + args.habits
    suites = [suite for path in paths for suite in _suites(path, args.mesh, path in args.habits)]
    drills = drill_suites(args.drills) if args.drills else []
    weights = fit(suites + drills)
    _write(weights.as_json(), args.out or Path(model.__file__).with_name("weights.json"))
    _report("fitted to all", suites, weights)
    sites: dict[frozenset[Path | None], list[Suite]] = {}
    for suite in suites if args.leave_out else []:
        sites.setdefault(frozenset(r.problem.map for r in suite.recordings), []).append(suite)
    for site in sites.values():
        others = [suite for suite in suites + drills if suite not in site]
        _report("left out", site, fit(others, with_habits=any(s.has_habits for s in site)))


def _write(fields: dict[str, Any], path: Path) -> None:
    text = json.dumps(fields, indent=1)
    with file_errors(path):  # a list to a line
        path.write_text(
            re.sub(r"\[[^]]*]", lambda row: json.dumps(json.loads(row[0])), text) + "\n"
        )
    print(f"wrote {path}", flush=True)


def _fit_motion_models(paths: Sequence[str], mesh: str | None, out: Path, leave_out: bool) -> None:
    sites = {}
    for path in paths:
        problems = _problems(path, mesh)
        with errors_at(path):
            sites[path] = moments(problems)
    fitted = fit_motion_models(list(sites.values()))
    rounded = (
        {k: round(v, 3) for k, v in motion_model._asdict().items()} for motion_model in fitted
    )
    _write({"version": prediction.FORMAT_VERSION, **dict(zip(["slow", "brisk"], rounded))}, out)
    for path, own in sites.items() if leave_out else ():
        others = fit_motion_models([sites[other] for other in paths if other != path])
        for error in miss, lateness:
            figures = f"{error(own, fitted).mean():.3f}, and {error(own, others).mean():.3f}"
            more = rise(error, own, fitted, others).text(1)
            print(f"{path}: {error.__name__} {figures} when left out, or {more}% more", flush=True)


def _problems(path: str, mesh: str | None) -> Sequence[Problem]:
    print(f"planning for {path}", file=sys.stderr, flush=True)
    problems = read_suite(path, mesh)
    check_scorable(problems, path)
    return problems


def _suites(path: str, mesh: str | None, has_habits: bool) -> Iterator[Suite]:
    """One with headings is a robot's, and counts again as the observer would see it."""
    problems = _problems(path, mesh)
    yield Suite(Path(path).stem, list(Runner().run(record, problems)), has_habits, has_habits)
    if problems[0].track.headings is not None:
        yield Suite(
            f"{Path(path).stem} as live",
            list(Runner().run(record_as_live, problems)),
            False,
            has_habits,
        )


def _report(title: str, suites: Sequence[Suite], weights: model.Weights) -> None:
    for suite in suites:
        for learn in [False, True][: 1 + suite.has_habits]:
            cells = [
                f"{name} {value.text(3 if name == 'brier' else 1)}"
                for name, value in scores(suite, weights, learn).items()
                if value
            ]
            print(f"{title}, {suite.name}{', learning' * learn}: {', '.join(cells)}", flush=True)


if __name__ == "__main__":
    try:
        main()
    except GoalRecognitionError as error:
        sys.exit(f"error: {error}")
