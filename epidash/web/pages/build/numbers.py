"""Converts a parameter's numbers between a file and its cells: the rate "1/14" and 14 days."""

import math
import re
from typing import Any, NamedTuple

from epidash.errors import InputError
from epidash.models.parts import DAYS_PER_UNIT, constant

#: The days in each unit that may be typed after a duration.
DAYS_IN: dict[str, float] = {"hour": 1 / 24, **{str(k): v for k, v in DAYS_PER_UNIT.items()}}
FOR_EVER = "∞"

_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_WITH_UNIT = re.compile(rf"(.*[0-9.)])\s*({'|'.join(DAYS_IN)})s?", re.IGNORECASE)
_WORDS_FOR_EVER = (FOR_EVER, "inf", "infinity", "never", "forever", "for ever")


def number(text: str) -> Any:
    """A number if the text is one. Anything else stays text, for the model's checks to judge."""
    if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(text)):
        return text
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def count(text: str) -> Any:
    """People or days, whose thousands may be grouped. In a rate, 1,250 could be a decimal."""
    is_grouped = re.fullmatch(r"[1-9][0-9]{0,2}([\s,_][0-9]{3})+", text)
    return number(re.sub(r"\D", "", text) if is_grouped else text)


def as_text(value: Any) -> str:
    """A file's value as it stands there."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def evaluated(value: Any) -> float | None:
    """What a number or its arithmetic comes to. None if it cannot be read."""
    try:
        return constant(as_text(value))
    except InputError:
        return None


class Scale(NamedTuple):
    """What a parameter's cells count in: its `show`, in a model with this time unit."""

    show: str
    time_unit: str = "day"

    @property
    def is_duration(self) -> bool:
        return self.show in ("days", "years")

    @property
    def is_plain(self) -> bool:
        return not self.is_duration and self.show != "percent"

    @property
    def ends(self) -> tuple[str, str]:
        """The columns of a range's first and second number. The lowest rate takes the longest."""
        return ("high", "low") if self.is_duration else ("low", "high")

    def shown(self, stored: Any) -> str:
        """The cell for a file's value. One that cannot be read is shown as it stands."""
        if self.is_plain or (value := evaluated(stored)) is None:
            return as_text(stored)
        if not self.is_duration:
            return f"{100 * value:.12g}"
        if value == 0:
            return FOR_EVER
        duration = self._unit_days / DAYS_IN[self.show.removesuffix("s")] / value
        exact = f"{duration:.12g}"
        return exact if len(exact) <= 9 else f"{duration:.5g}"

    def stored(self, cell: str) -> Any:
        """The file's value for a cell. Raises an InputError for a duration that gives no rate."""
        if self.is_plain or not cell:
            return number(cell)
        if self.is_duration:
            return self._rate(cell)
        percent = evaluated(cell.removesuffix("%"))
        return cell if percent is None else number(f"{percent / 100:.15g}")

    def usual_range(self, default: Any) -> list[Any]:
        """For a slider whose ends are left blank: round numbers with the value well inside."""
        value = evaluated(default) or 0.0
        is_share = as_text(default).endswith("%") and 0 <= value <= 1
        if self.show == "percent" or is_share or not 1e-300 < abs(value) < 1e300:
            return [0, 1]
        if self.is_duration and value > 0:
            duration = float(self.shown(default))
            return [self._rate(f"{duration * factor:.1g}") for factor in (4, 1 / 4)]
        far = number(f"{4 * abs(value):.1g}")
        return [-far if value < 0 else 0, far]

    @property
    def _unit_days(self) -> float:
        return DAYS_IN.get(self.time_unit, 1)

    def _rate(self, cell: str) -> Any:
        if cell.casefold() in _WORDS_FOR_EVER:
            return 0
        typed = _WITH_UNIT.fullmatch(cell)
        amount, unit = (typed[1], typed[2].lower()) if typed else (cell, self.show[:-1])
        if "%" in amount or (duration := evaluated(amount)) is None:
            raise InputError(
                "{cell!r} is not a number of {unit}. Write it like 14 or 2.5.",
                code="not_a_duration",
                cell=cell,
                unit=self.show,
            )
        if duration <= 0:
            raise InputError(
                "A duration must be above 0. Write {for_ever} or never for no end.",
                code="duration_not_positive",
                for_ever=FOR_EVER,
            )
        ratio = self._unit_days / DAYS_IN[unit]
        if ratio >= 1:
            return f"{ratio:.15g}/{duration:.15g}"
        if math.isclose(1 / ratio, round(1 / ratio)):
            return f"1/({duration:.15g}*{round(1 / ratio)})"
        return f"{self._unit_days:.15g}/({duration:.15g}*{DAYS_IN[unit]:.15g})"
