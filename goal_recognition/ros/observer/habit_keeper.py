"""Keeps the teammates' habits, and saves their summaries on a thread of its own. No ROS is needed.

A file that cannot be used never stops recognition, and is never written.
"""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Sequence

from goal_recognition.core.errors import InputError
from goal_recognition.core.habits.memory import Habits, TripSummary
from goal_recognition.io.habits import HabitsFile, SiteIdentity, add_trips, read_habits_file

RETRY_SECONDS = 5.0
MAX_UNSAVED = 1000


class HabitKeeper:
    """`refusal` says why the file is not used, and `trouble` why it cannot be written just now."""

    def __init__(self, path: str, names: Sequence[str], site: Callable[[], SiteIdentity]) -> None:
        self.path, self.refusal, self.trouble = path, "", ""
        self._names, self._site = names, site
        self._unsaved: deque[tuple[str, TripSummary]] = deque()
        self._wake, self._closed = threading.Event(), False
        self._stored: HabitsFile | None = None
        self.habits: dict[str, Habits] = {}
        self.check_site()
        self._thread = threading.Thread(target=self._work, name="habits", daemon=True)
        self._thread.start()

    def check_site(self) -> bool:
        """Call when the goals or the map have changed. Says whether `habits` were replaced."""
        before = self.refusal
        try:
            if self._stored is None or before:
                self._stored = read_habits_file(self.path, self._site(), must_exist=False)
            self._stored.check(self._site(), self.path)
            self.refusal = ""
        except InputError as error:
            self.refusal = str(error)
        if self.habits and bool(before) == bool(self.refusal):
            return False
        stored = HabitsFile() if self.refusal or self._stored is None else self._stored
        self.habits = {name: stored.of(name) for name in self._names}
        return True

    def teach(self, name: str, summary: TripSummary) -> None:
        """Call on the thread that reads `habits`."""
        self.habits[name].learn(summary)
        if not self.refusal and len(self._unsaved) < MAX_UNSAVED:
            self._unsaved.append((name, summary))
            self._wake.set()

    def close(self) -> None:
        self._closed = True
        self._wake.set()
        self._thread.join(timeout=RETRY_SECONDS)

    def _work(self) -> None:
        while not self._closed:
            self._wake.wait(RETRY_SECONDS)
            self._wake.clear()
            self._save()
        self._save()

    def _save(self) -> None:
        count, summaries = len(self._unsaved), dict[str, list[TripSummary]]()
        if not count or self.refusal:
            return
        for index in range(count):
            name, summary = self._unsaved[index]
            summaries.setdefault(name, []).append(summary)
        try:
            self._stored = add_trips(self.path, self._site(), summaries)
        except InputError as error:
            self.trouble = f"{count} legs are not saved yet: {error}"
            return
        self.trouble = ""
        for _ in range(count):
            self._unsaved.popleft()
