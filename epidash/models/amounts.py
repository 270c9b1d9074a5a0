"""A starting count, written as people (250) or as a share of the population ("4%")."""

import math
import numbers
from typing import Annotated

from pydantic import PlainValidator

from epidash.errors import THIS_FIELD, InputError


def _amount(value: object) -> float | str:
    amount: float | str = math.nan
    try:
        if isinstance(value, str) and value.strip().endswith("%"):
            percent = float(value.strip()[:-1].replace(",", "."))
            amount = f"{percent!r}".removesuffix(".0") + "%"
        elif isinstance(value, numbers.Real) and not isinstance(value, bool):
            amount = float(value)
    except (ValueError, OverflowError):
        pass
    if not 0 <= people(amount, 100) < math.inf:
        raise InputError(
            "{field} must be a number of people, at least 0, or a share such as '4%', not "
            "{value!r}.",
            code="not_an_amount",
            field=THIS_FIELD,
            value=value,
        )
    return amount


Amount = Annotated[float | str, PlainValidator(_amount)]


def people(amount: float | str, population: float) -> float:
    return float(amount[:-1]) * population / 100 if isinstance(amount, str) else amount


def one_person(population: float) -> float:
    """In a population of 1 the numbers are shares, and one person is one in a million."""
    return 1e-6 if population == 1 else 1.0
