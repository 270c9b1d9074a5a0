"""What a lesson computes: formulas, conditions that compare them, and text that holds them."""

import dataclasses
import itertools
import operator
import re
from collections.abc import Callable, Mapping

from epidash.errors import InputError, unknown
from epidash.models.expression import CONSTANTS, NAME, parse
from epidash.simulation import phrases

#: A number is None where the run has none, such as the end of an outbreak that never ends.
Numbers = Mapping[str, float | None]


def _whole_people(count: float) -> str:
    return phrases.people(count if 0 < count < 1 else round(count, 0))


FORMATS: dict[str, Callable[[float], str]] = {
    "number": phrases.number,
    "people": _whole_people,
    "percent": phrases.percent,
    "ratio": phrases.ratio,
    "day": phrases.day,
    "duration": phrases.duration,
}
NO_VALUE = "–"

_DOTTED = re.compile(rf"(?<![\w.]){NAME.pattern}(?:\.{NAME.pattern})+")
_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


def _with_dots(value: object) -> object:
    """A value of an error, with its names spelled as the lesson spells them."""
    return value.replace("__", ".") if isinstance(value, str) else value


class Formula:
    """An expression as in a model file, whose names may also hold dots: `at_end.S / N`."""

    def __init__(self, text: str) -> None:
        self.text = text.strip()
        dotted = {name.replace(".", "__"): name for name in _DOTTED.findall(text)}
        try:
            self._expression = parse(_DOTTED.sub(lambda m: m[0].replace(".", "__"), self.text))
        except InputError as error:
            raise error.map_values(_with_dots) from None
        used = sorted(self._expression.names - CONSTANTS.keys())
        self._names = {name: dotted.get(name, name) for name in used}

    def value(self, numbers: Numbers) -> float | None:
        values = {}
        for parsed, name in self._names.items():
            if name not in numbers:
                raise unknown("number", name, numbers)
            values[parsed] = numbers[name]
        known = {name: value for name, value in values.items() if value is not None}
        try:
            return self._expression.evaluate(known) if known == values else None
        except InputError:
            return None

    def required(self, numbers: Numbers) -> float:
        if (value := self.value(numbers)) is None:
            raise InputError(
                "{text!r} has no finite value in this scenario.",
                code="lesson_number_not_finite",
                text=self.text,
            )
        return value


class Condition:
    """Formulas in order, such as `peak <= beds` or `0.9 < r0 < 1`."""

    def __init__(self, text: str) -> None:
        parts = re.split(f"({'|'.join(_COMPARISONS)})", text)
        if len(parts) == 1:
            raise InputError(
                "{text!r} must compare numbers with <, <=, > or >=.",
                code="not_a_comparison",
                text=text,
            )
        self._formulas = [Formula(part) for part in parts[::2]]
        self._comparisons = [_COMPARISONS[sign] for sign in parts[1::2]]

    def holds(self, numbers: Numbers) -> bool:
        pairs = itertools.pairwise([formula.value(numbers) for formula in self._formulas])
        return all(
            left is not None and right is not None and compare(left, right)
            for compare, (left, right) in zip(self._comparisons, pairs, strict=True)
        )


@dataclasses.dataclass(frozen=True)
class _Placeholder:
    formula: Formula
    say: Callable[[float], str]


class Template:
    """Plain text with placeholders such as `{infected / N:percent}`."""

    def __init__(self, text: str) -> None:
        pieces = _PLACEHOLDER.split(text.strip())
        for words in pieces[::2]:
            if brace := re.search(r"[{}].{0,30}", words):
                raise InputError(
                    "The brace in {text!r} has no partner.",
                    code="brace_without_partner",
                    text=brace[0],
                )
        self._pieces = [_placeholder(p) if index % 2 else p for index, p in enumerate(pieces)]

    def paragraphs(self, numbers: Numbers, *, strict: bool = False) -> list[str]:
        """A number without a value is written as a dash, unless `strict` makes it an error."""

        def said(piece: str | _Placeholder) -> str:
            if isinstance(piece, str):
                return piece
            value = piece.formula.required(numbers) if strict else piece.formula.value(numbers)
            return NO_VALUE if value is None else piece.say(value)

        blocks = re.split(r"\n\s*\n", "".join(map(said, self._pieces)))
        return [" ".join(block.split()) for block in blocks if block]

    def fill(self, numbers: Numbers, *, strict: bool = False) -> str:
        return " ".join(self.paragraphs(numbers, strict=strict))


def _placeholder(inside: str) -> _Placeholder:
    formula, _, name = inside.partition(":")
    name = name.strip() or "number"
    if name not in FORMATS:
        raise unknown("format", name, FORMATS)
    return _Placeholder(Formula(formula), FORMATS[name])
