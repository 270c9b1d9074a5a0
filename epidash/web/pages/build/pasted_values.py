"""Reads a pasted value with its unit, such as "0.02 per year" or "7 days"."""

import re
from typing import Any, NamedTuple

from epidash.web.pages.build.numbers import DAYS_IN, count, evaluated

_SHORT_UNITS = {"h": "hour", "d": "day", "wk": "week", "yr": "year", "y": "year"}
_UNIT = rf"(?P<unit>{'|'.join([*DAYS_IN, 'wk', 'yr'])})s?"
_ANY_UNIT = rf"(?P<unit>{'|'.join([*DAYS_IN, *_SHORT_UNITS])})s?"
_INVERSE = r"\s*(?:⁻¹|\^\s*\(?-1\)?)"
_RATES = (rf"\(?(?:per\s+|/\s*){_UNIT}\)?", rf"\(?{_ANY_UNIT}{_INVERSE}\)?")


class Value(NamedTuple):
    #: A number, or arithmetic as a model file takes it.
    amount: Any
    unit: str = ""
    is_rate: bool = False

    def in_unit(self, time_unit: str) -> Any:
        """The amount as a rate per `time_unit`, or as a number of them."""
        if self.unit in ("", time_unit):
            return self.amount
        ratio = DAYS_IN[time_unit] / DAYS_IN[self.unit]
        ratio = ratio if self.is_rate else 1 / ratio
        amount = f"({self.amount})" if isinstance(self.amount, str) else self.amount
        if str(self.amount).endswith("%"):
            amount = evaluated(self.amount)
        return f"{amount}*{ratio:.12g}" if ratio > 1 else f"{amount}/{1 / ratio:.12g}"


def read_value(text: str, *, is_count: bool = False) -> Value | None:
    """None if the text is a formula with names in it, or cannot be read."""
    value = Value(text)
    for pattern in (*_RATES, rf"\(?{_UNIT}\)?"):
        if match := re.fullmatch(rf"(?P<amount>.*?[0-9.)%⁰¹²³⁴⁵⁶⁷⁸⁹])\s*{pattern}", text):
            unit = _SHORT_UNITS.get(match["unit"], match["unit"])
            value = Value(match["amount"], unit, is_rate=pattern in _RATES)
            break
    # In a rate, 1,250 could be a decimal.
    is_doubtful = "," in value.amount and not is_count
    amount = value.amount if is_doubtful else count(value.amount)
    return None if evaluated(amount) is None else value._replace(amount=amount)
