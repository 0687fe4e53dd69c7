"""Keeps the forecasts that cannot be trusted away from the policy."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from goal_recognition.core.geometry import distance
from goal_recognition.core.goals import ARRIVAL_METRES
from goal_recognition.core.settings import Settings, setting
from goal_recognition.core.support.forecast import Forecast, Policy, Target

RELEASE = 0.5  # of the limit; a chance that hovers at the limit must not stop and start the robot


@dataclass(frozen=True)
class TrustSettings(Settings):
    none_of_these_limit: float = setting(
        0.5,
        "It holds once the chance that no goal fits is above this, until that is down to half of"
        " this. 1 means never.",
        0.01,
        1,
    )
    wait_for_plans: bool = setting(True, "Whether it holds while a goal has not been planned yet.")


class WaryPolicy:
    """The policy that `make_policy` gives, but standing still while there is a `doubt`."""

    def __init__(self, make_policy: Callable[[], Policy], settings: TrustSettings) -> None:
        self.doubt = ""
        self._make_policy, self._settings = make_policy, settings
        self._policy = make_policy()
        self._nothing_fits = self._interrupted = self._has_followed = False
        self._target: Target | None = None
        # These outlast an observer's restart, after which a teammate at its goal has not `moved`.
        self._first_seen_at: tuple[float, float] | None = None
        self._is_parked = True

    def interrupt(self) -> None:
        """The robot was stopped for want of forecasts."""
        self._interrupted, self._has_followed = True, False

    def choose(self, forecast: Forecast) -> Target | None:
        first = self._first_seen_at = self._first_seen_at or forecast.position
        if forecast.moved or distance(first, forecast.position) >= ARRIVAL_METRES:
            self._is_parked = False
        self._has_followed = forecast.moved or (self._has_followed and not forecast.unplanned)
        if self._has_followed and not forecast.moved:
            return self._target  # a teammate that moves about at its goal has not left it yet
        self.doubt = self._doubt(forecast)
        if self.doubt:
            self._interrupted, self._target = True, None
            if self._nothing_fits:  # the teammate has left the goal that was followed
                self._policy = self._make_policy()
            return None
        if self._interrupted and not forecast.moved:  # priors must not start the old drive again
            self._policy = self._make_policy()
        self._interrupted = False
        self._target = self._policy.choose(replace(forecast, parked=self._is_parked))
        return self._target

    def _doubt(self, forecast: Forecast) -> str:
        limit = self._settings.none_of_these_limit * (RELEASE if self._nothing_fits else 1)
        self._nothing_fits = min(forecast.none_of_these, 1.0) > limit
        if self._nothing_fits:
            return (
                f"no goal fits the teammate's motion (none_of_these {forecast.none_of_these:.2f})"
            )
        if forecast.unplanned > 0 and self._settings.wait_for_plans:
            return f"the goals are not yet planned ({forecast.unplanned} to go)"
        return ""
