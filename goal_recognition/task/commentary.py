"""Tells of a run as it goes, in plain lines that suit a terminal and a pipe alike."""

from __future__ import annotations

from goal_recognition.core.geometry import distance
from goal_recognition.task.trial import AT_POSITION, Moment, Trial

# Simulated seconds between lines: at most, and at least while the ranking is changing.
LONGEST, SHORTEST = 2.0, 0.5
NOTICEABLE = 0.1  # a change of probability
STANDING = 0.02  # metres between two lines
BAR = 6


class Commentary:
    """Keeps every moment, and prints some."""

    def __init__(self, trial: Trial) -> None:
        self.moments: list[Moment] = []
        self._trial = trial
        self._width = max(len(goal.name) for goal in trial.field.goals)
        self._told: Moment | None = None

    def watch(self, moment: Moment) -> None:
        self.moments.append(moment)
        if self._told is None:
            self._print("time", "leading goal", "next", "teammate", "supporter")
            self._tell(moment)
            return
        before = self._told.probabilities
        change = max(abs(chance - before[name]) for name, chance in moment.probabilities.items())
        if moment.time - self._told.time >= (SHORTEST if change >= NOTICEABLE else LONGEST) - 1e-6:
            self._tell(moment)

    def finish(self) -> None:
        if self.moments and self.moments[-1] is not self._told:
            self._tell(self.moments[-1])

    def _tell(self, moment: Moment) -> None:
        (top, most), (second, less), *_ = sorted(moment.probabilities.items(), key=lambda p: -p[1])
        self._print(
            f"{moment.time:.1f} s",
            f"{top:{self._width}} {'#' * round(most * BAR):{BAR}} {most:4.0%}",
            f"{second:{self._width}} {less:3.0%}",
            teammate_news(self._trial, moment),
            self._supporter_news(moment),
        )
        self._told = moment

    def _print(self, time: str, top: str, second: str, teammate: str, supporter: str) -> None:
        goals = f"{top:{self._width + BAR + 6}}  {second:{self._width + 4}}"
        print(f"{time:>7}  {goals}  {teammate:13}  {supporter}", flush=True)

    def _supporter_news(self, moment: Moment) -> str:
        target, here = moment.target, moment.supporter[:2]
        if target is None:
            return "waiting"
        goals = self._trial.field.goals
        served = (g.name for g in goals for s in g.supports if distance(s[:2], target[:2]) < 0.01)
        purpose, left = next(served, "several"), distance(here, target[:2])
        if left <= AT_POSITION:
            return f"ready for {purpose}"
        stands = self._told and distance(self._told.supporter[:2], here) < STANDING
        return f"{left:.1f} m, " + ("standing" if stands else f"for {purpose}")


def teammate_news(trial: Trial, moment: Moment) -> str:
    if trial.goal_at(moment.teammate) == moment.top:
        return "there"
    return "-" if moment.eta is None else f"there in {moment.eta:.0f} s"
