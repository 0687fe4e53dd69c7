"""Takes a table's numbers to seconds, metres and radians, and questions those without a unit."""

from __future__ import annotations

import math

import numpy as np

from goal_recognition.core.errors import InputError
from goal_recognition.io.reporting import FilePath, listing, quoted, warn
from goal_recognition.io.tracks.columns import Column
from goal_recognition.io.tracks.formats import Format
from goal_recognition.io.tracks.options import TrackOptions
from goal_recognition.io.tracks.remarks import Remarks
from goal_recognition.io.tracks.samples import Samples
from goal_recognition.io.tracks.times import usual_step, with_fraction
from goal_recognition.io.tracks.units import EXAMPLES, KINDS, unit_of

FASTEST, SLOWEST = 100.0, 0.02  # metres a second, outside which a unit is probably missing


class Scales:
    """A flag's unit comes first, then a column's own, and then one stated for the whole table."""

    def __init__(
        self, form: Format, remarks: Remarks, options: TrackOptions, path: FilePath
    ) -> None:
        self._format, self._remarks, self._given, self._path = form, remarks, options.sizes, path
        self._assumed: set[str] = set()

    def in_si_units(self, samples: Samples) -> dict[str, np.ndarray]:
        values, stated = samples.values(), {**self._remarks.units, **self._unit_column(samples)}
        columns = {column.role: column for column in samples.numeric}
        received = values.pop("received", None)
        stamped = any(np.nan_to_num(values.get(role, 0.0)).any() for role in ("t", "fraction"))
        if received is not None and not stamped and len(received) > 1:
            if (values["t"] == 0).any():  # they are empty for a message that has no header
                warn(f"{self._path}: the stamps are unset, so the times of recording are used")
            values["t"], columns["t"] = received, columns["received"]
            values.pop("fraction", None)
        fraction = values.pop("fraction", None)
        for role in [role for role in values if role in KINDS]:
            column, known = columns[role], values[role][np.isfinite(values[role])]
            if column.role in samples.clocks or not len(known):
                continue
            size = self._size(column, stated)
            if size is None and role == "t":
                values[role] = values[role] / self._per_second(column, known)
            else:
                values[role] = values[role] * (size or self._usual(column, known, columns))
        if fraction is not None and "t" in values:
            names = f"{quoted(columns['t'].name)} and {quoted(columns['fraction'].name)}"
            seconds = fraction * (unit_of(columns["fraction"].unit) or ("", 1e-9))[1]
            values["t"] = with_fraction(values["t"], seconds, names)
        return values

    def check_speed(self, positions: np.ndarray, times: np.ndarray | None) -> None:
        """Warn, once, of a pace that tells of a unit which nothing states."""
        if times is None or len(times) < 10 or not self._assumed:
            return
        steps, seconds = np.linalg.norm(np.diff(positions, axis=0), axis=1), np.diff(times)
        speeds = steps[seconds > 0] / seconds[seconds > 0] if seconds.any() else np.zeros(1)
        counted = "time" in self._assumed and usual_step(times) >= 10 and not (times % 1).any()
        if "length" in self._assumed and np.median(speeds) > FASTEST:
            pace, mend = np.median(speeds), "if lengths are not in metres, give --units mm"
        elif counted and 0 < speeds.max() < SLOWEST:
            pace, mend = speeds.max(), "if times are not in seconds, give --units ms"
        else:
            return
        warn(f"{self._path}: the teammate moves at {pace:.3g} m/s; {mend} or the like")
        self._assumed.clear()

    def _unit_column(self, samples: Samples) -> dict[str, float]:
        for labels in samples.labels("unit"):
            units = {unit for unit in map(unit_of, labels.words) if unit and unit[0] == "length"}
            if len(units) > 1 and "length" not in self._given:
                raise InputError(
                    f"{quoted(labels.column.name)} has several units, {listing(labels.words)}; "
                    "keep one to a file, or say which is right with --units"
                )
            if units:
                return dict(units)
        return {}

    def _size(self, column: Column, stated: dict[str, float]) -> float | None:
        kind, own = KINDS[column.role], unit_of(column.unit)
        size = own[1] if own and own[0] == kind else None
        if kind in self._given:
            if (size or stated.get(kind)) not in (None, self._given[kind]):
                warn(f"{self._path}: --units overrides the unit that the file states for a {kind}")
            return self._given[kind]
        if column.unit and size is None:
            raise InputError(
                f"{quoted(column.name)} has an unknown unit; give --units with {EXAMPLES[kind]}"
            )
        return size or stated.get(kind)

    def _usual(self, column: Column, values: np.ndarray, columns: dict[str, Column]) -> float:
        """The size of the unit of a length or an angle that states none."""
        kind = KINDS[column.role]
        if column.role in ("rx", "ry", "rz") and self._format.euler:
            return math.pi / 180
        if kind == "angle" and _look_like_degrees(values):
            raise _needs_unit(column, "degrees", "deg", "rad")
        if kind == "length" and values.any():
            others = [
                u[1] for u in (unit_of(columns[axis].unit) for axis in "xy") if u and u[1] != 1
            ]
            if others and column.role == "z":
                warn(f"{self._path}: {quoted(column.name)} has no unit, so it takes that of x")
                return others[0]
            if others or self._format.states_units:
                raise InputError(
                    f"{quoted(column.name)} has no unit; give --units with {EXAMPLES[kind]}"
                )
            if (unit := self._remarks.small_unit) and column.role == "x":
                warn(
                    f"{self._path}: the lines above the header mention {unit}, but "
                    "positions are read as metres; if that is wrong, give --units"
                )
            self._assumed.add(kind)
        return 1.0

    def _per_second(self, column: Column, times: np.ndarray) -> float:
        """As seconds since 1970, large times would be thousands of years from now."""
        sizes = [(1e17, 1e9), (1e14, 1e6), (1e11, 1e3)]
        count = next((count for least, count in sizes if times[0] >= least), 1.0)
        if usual_step(times) / count >= (1e6 if count == 1 else 1e4):
            raise _needs_unit(column, "nanoseconds", "ns", "s")
        if _look_like_days(times):
            raise _needs_unit(column, "a spreadsheet's days", "days", "s")
        if count == 1:
            self._assumed.add("time")
        return count


def _needs_unit(column: Column, look: str, *units: str) -> InputError:
    flags = " or ".join(f"--units {unit}" for unit in units)
    return InputError(f"{quoted(column.name)} looks like {look}, but has no unit; give {flags}")


def _look_like_days(times: np.ndarray) -> bool:
    """A date from 1982 to 2091, and a rate that as seconds would be over 2 kHz."""
    return bool(30_000 < times[0] < 70_000 and 0 < times[-1] - times[0] < 5e-4 * (len(times) - 1))


def _look_like_degrees(angles: np.ndarray) -> bool:
    """Radians pass a full turn only by adding up, from a start within one and without jumps."""
    return bool((np.abs(np.diff(angles, prepend=0)) > math.tau + 0.1).any())
