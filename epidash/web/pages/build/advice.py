"""Chooses the repairs to offer with an error or a warning, from what the draft holds."""

import contextlib
import functools
import re
from typing import Any

from epidash.errors import InputError, KeyPath, UnknownName, nearest, quote
from epidash.models.cautions import Caution
from epidash.models.definition import read_toml
from epidash.models.expression import CONSTANTS, FUNCTIONS
from epidash.models.pairing import with_flows
from epidash.models.parts import NAMED_SECTIONS
from epidash.web.pages.build.notation import same_letter, spelled_out
from epidash.web.pages.build.numbers import DAYS_IN
from epidash.web.pages.build.repairs import Repair

_LONGEST_SHOWN = 70
_HAS_UNIT = re.compile(r"^[0-9./ ]+(per )?(d|days?|weeks?|months?|years?)(⁻¹|\^-1)?$")
# Functions whose names are also words that someone may choose for a parameter.
_EVERYDAY_WORDS = ("step", "mod", "floor")


class Adviser:
    def __init__(self, text: str) -> None:
        self._text = text

    def on_error(self, error: InputError, message: str) -> tuple[str, list[Repair]]:
        """The message, with any advice that the buttons need, and the buttons."""
        path, unknown = error.path, error.unknown
        is_misled = re.match(r"flows\[\d+\] is an infection", str(error))
        if is_misled and (target := self._unmarked_target(path)):
            label = f"Mark {target} as infected"
            return message, [Repair(label=label, action="mark infected", path=path)]
        if path[:1] == ("parameters",) and _HAS_UNIT.search(str(self._value(*path))):
            return (
                f"{re.split(' Allowed:| Check its', message)[0]} Leave the unit out. A rate is per "
                f"{self._time_unit}, and the tables take a duration under Days or Years."
            ), []
        if "at most the population" in message:
            return f"{message} The population counts every compartment, so raise it.", []
        if not unknown:
            return message, self._spelled_out(path)
        return self._on_unknown(unknown, path, message)

    def _on_unknown(
        self, unknown: UnknownName, path: KeyPath, message: str
    ) -> tuple[str, list[Repair]]:
        spelled = self._spelled_out(path)
        # The buttons say it, and with more care than the nearest spelling.
        brief = re.sub(r" (Did you mean|Allowed:) .*", "", message)
        if unknown.kind == "function":
            if spelled:
                return f"{brief} Every product needs its *.", spelled
            if unknown.name in self._names:
                return f"{brief} Write it without arguments, or with * for a product.", []
        if unknown.kind != "name":
            return message, _nearest(unknown, path)
        if not unknown.known:
            return brief, []
        if spelled and unknown.name not in re.findall(r"\w+", spelled[0].replacement):
            if unknown.name == "e":
                return f"{brief} A power of e is written exp(…).", [*spelled, _new_parameter("e")]
            # A name such as βN may be meant as one.
            may_be_one = len(unknown.name) == 2 and unknown.name.isalpha()
            return brief, [*spelled, *[_new_parameter(unknown.name)] * may_be_one]
        repairs = _nearest(unknown, path)
        is_function = unknown.name in FUNCTIONS and unknown.name not in _EVERYDAY_WORDS
        if "N" in unknown.known and not is_function:
            repairs.append(_new_parameter(unknown.name))
        return brief, repairs

    def on_caution(self, caution: Caution) -> list[Repair]:
        if caution.kind == "pi":
            return [_new_parameter("π")]
        if caution.kind == "transmits":
            name = str(caution.path[1])
            return [Repair(label=f"Mark {name} as infected", action="infected", name=name)]
        if caution.kind == "not people":
            return [Repair(label="Give them a unit", action="give unit", name=str(caution.path[1]))]
        if caution.kind == "time unit":
            return self._on_time_unit(caution.path)
        target = self._unmarked_target(caution.path)
        label = {
            "drains": "Multiply it by its source",
            "unmarked": "Mark it as an infection" + f", and {target} as infected" * bool(target),
            "twice": "Take the mark off",
        }.get(caution.kind)
        if not label or self._value(*caution.path[:2]) is None:
            return []
        return [Repair(label=label, action=caution.kind, path=caution.path)]

    def _on_time_unit(self, path: KeyPath) -> list[Repair]:
        """Either the number is in the wrong unit, or its label is."""
        own = self._time_unit
        stated = re.fullmatch(r"(?:per |1?/)(\w+)", str(self._value(*path)).strip().lower())
        if not stated or stated[1] not in DAYS_IN:
            return []
        change = functools.partial(Repair, path=path, name=stated[1], replacement=own)
        return [
            change(label=f"Convert it to a rate per {own}", action="convert rate"),
            change(label=f"It is per {own} already", action="relabel rate"),
        ]

    def path_in_text(self, path: KeyPath) -> KeyPath:
        """A text with equations has no flows, so a remark on one goes to an equation."""
        if path[:1] != ("flows",) or "equations" not in self._data or "flows" in self._data:
            return path
        with contextlib.suppress(InputError, LookupError):
            flow = with_flows(self._data)["flows"][path[1]]
            return ("equations", flow.get("from") or flow["to"])
        return ("equations",)

    @property
    def _time_unit(self) -> str:
        return str(self._data.get("time_unit", "day"))[:20]

    @functools.cached_property
    def _data(self) -> dict[str, Any]:
        with contextlib.suppress(InputError):
            return read_toml(self._text)
        return {}

    @functools.cached_property
    def _names(self) -> list[str]:
        sections = (self._data.get(section) for section in (*NAMED_SECTIONS, "equations"))
        own = [name for section in sections if isinstance(section, dict) for name in section]
        return [*own, "N", "t", *CONSTANTS]

    def _value(self, *path: str | int) -> Any:
        value: Any = self._data
        try:
            for step in path:
                value = value[step]
        except (LookupError, TypeError):
            return None
        return value

    def _unmarked_target(self, path: KeyPath) -> str | None:
        """Where a flow leads, if that is not infected but could be."""
        if path[:1] != ("flows",) or not (target := self._value(*path[:2], "to")):
            return None
        names = list(self._data["compartments"])
        remainder = "S" if "S" in names else names[0]
        is_free = target in names and target not in (remainder, *self._data["infected"])
        return target if is_free else None

    def _spelled_out(self, path: KeyPath) -> list[Repair]:
        if path[-1:] not in (("rate",), ("formula",)) and path[:1] != ("equations",):
            return []
        text = self._value(*path)
        if not isinstance(text, str) or not (spelled := spelled_out(text, self._names)):
            return []
        label = f"Change to {spelled}" if len(spelled) <= _LONGEST_SHOWN else "Spell it out"
        return [Repair(label=label, action="respell", path=path, name=text, replacement=spelled)]


def _new_parameter(name: str) -> Repair:
    return Repair(label=f"Add {quote(name)} as a parameter", action="add parameter", name=name)


def _nearest(unknown: UnknownName, path: KeyPath) -> list[Repair]:
    kind, name, known = unknown
    if not (better := same_letter(name, known) or nearest(name, known)):
        return []
    repair = Repair(
        label=f"Change to {better}",
        action="rename key" if kind == "field" else "replace",
        path=(*path, name) if kind == "field" else path,
        name=name,
        replacement=better,
    )
    return [repair]
