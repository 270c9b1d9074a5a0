"""Chooses the repairs to offer with an error or a warning, from what the draft holds."""

import contextlib
import functools
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from epidash.content import TomlData
from epidash.errors import InputError, KeyPath, KnownNames, nearest, quote
from epidash.models.cautions import Caution
from epidash.models.definition import read_toml
from epidash.models.expression import CONSTANTS, FUNCTIONS
from epidash.models.pairing import with_flows
from epidash.models.parts import NAMED_SECTIONS
from epidash.web.pages.build.notation import same_letter, spelled_out
from epidash.web.pages.build.numbers import DAYS_IN
from epidash.web.pages.build.repairs import Repair

_MAX_SHOWN_LENGTH = 70
_HAS_UNIT = re.compile(r"^[0-9./ ]+(per )?(d|days?|weeks?|months?|years?)(⁻¹|\^-1)?$")
# Functions whose names are also words that someone may choose for a parameter.
_EVERYDAY_WORDS = ("step", "mod", "floor")


class Advice(NamedTuple):
    repairs: Sequence[Repair] = ()
    #: What to say after the error's message.
    sentence: str = ""
    #: Whether the buttons or the sentence take the place of the message's own hints.
    replaces_hints: bool = False


class Adviser:
    def __init__(self, text: str, *, has_tables: bool) -> None:
        self._text, self._has_tables = text, has_tables

    def on_error(self, error: InputError) -> Advice:
        path = error.path
        if path[:1] == ("parameters",) and _HAS_UNIT.search(str(self._value(*path))):
            sentence = (
                f"Leave the unit out. A rate is per {self._time_unit}, and the tables take a "
                "duration under Days or Years."
            )
            return Advice(sentence=sentence, replaces_hints=True)
        match error.code:
            case "infection_target_not_infected" if target := self._unmarked_target(path):
                label = f"Mark {target} as infected"
                return Advice([Repair(label=label, action="mark infected", path=path)])
            case "start_exceeds_population":
                return self._on_crowded_start()
            case "prevalence_mixes_units" if self._has_tables:
                strays = error.names("strays")
                label = f"Untick “Counts as ill” for {KnownNames(strays)}"
                return Advice([Repair(label=label, action="not ill", names=strays)])
            case "unknown_name":
                return self._on_unknown(error)
        return Advice(self._spelled_out(path))

    def _on_crowded_start(self) -> Advice:
        """Says first that a unit may be missing: mosquitoes counted as people give a wrong R₀."""
        unit = "a Unit" if self._has_tables else 'a unit, as in unit = "mosquitoes"'
        return Advice(
            sentence=f"A compartment that does not count people needs {unit}, which keeps it out "
            "of the population. If all of these are people, raise the population."
        )

    def _on_unknown(self, error: InputError) -> Advice:
        kind, name = error.values["kind"], str(error.values["name"])
        if kind == "name":
            # The buttons say what to do, and with more care than the nearest spelling.
            return self._on_unknown_in_formula(error)._replace(replaces_hints=True)
        if kind == "function" and (spelled := self._spelled_out(error.path)):
            return Advice(spelled, "Every product needs its *.", replaces_hints=True)
        if kind == "function" and name in self._names:
            sentence = "Write it without arguments, or with * for a product."
            return Advice(sentence=sentence, replaces_hints=True)
        return Advice(_nearest(error))

    def _on_unknown_in_formula(self, error: InputError) -> Advice:
        name, known = str(error.values["name"]), error.names("known")
        if not known:
            return Advice()
        spelled = self._spelled_out(error.path)
        if spelled and name not in re.findall(r"\w+", spelled[0].replacement):
            if name == "e":
                return Advice([*spelled, _new_parameter("e")], "A power of e is written exp(…).")
            # Two letters, such as βN, may be meant as one name.
            may_be_one = len(name) == 2 and name.isalpha()
            return Advice([*spelled, _new_parameter(name)] if may_be_one else spelled)
        repairs = _nearest(error)
        is_function = name in FUNCTIONS and name not in _EVERYDAY_WORDS
        if "N" in known and not is_function:
            repairs.append(_new_parameter(name))
        return Advice(repairs)

    def on_caution(self, caution: Caution) -> list[Repair]:
        path = caution.path
        match caution.kind:
            case "pi":
                return [_new_parameter("π")]
            case "transmits":
                name = str(path[1])
                return [Repair(label=f"Mark {name} as infected", action="infected", name=name)]
            case "not people":
                return [Repair(label="Give them a unit", action="give unit", name=str(path[1]))]
            case "time unit":
                return self._on_time_unit(path)
            case _ if self._value(*path[:2]) is None:
                # The other repairs change a flow, and a text with equations has none.
                return []
            case "drains":
                return [Repair(label="Multiply it by its source", action="drains", path=path)]
            case "unmarked":
                label = "Mark it as an infection"
                if target := self._unmarked_target(path):
                    label = f"Mark it as an infection, and {target} as infected"
                return [Repair(label=label, action="unmarked", path=path)]
            case "twice":
                return [Repair(label="Take the mark off", action="twice", path=path)]
        return []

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
    def _data(self) -> TomlData:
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
        label = f"Change to {spelled}" if len(spelled) <= _MAX_SHOWN_LENGTH else "Spell it out"
        return [Repair(label=label, action="respell", path=path, name=text, replacement=spelled)]


def _new_parameter(name: str) -> Repair:
    return Repair(label=f"Add {quote(name)} as a parameter", action="add parameter", name=name)


def _nearest(error: InputError) -> list[Repair]:
    """The repair that writes the nearest known name in place of an unknown one."""
    kind, name, known = error.values["kind"], str(error.values["name"]), error.names("known")
    if not (better := same_letter(name, known) or nearest(name, known)):
        return []
    repair = Repair(
        label=f"Change to {better}",
        action="rename key" if kind == "field" else "replace",
        path=(*error.path, name) if kind == "field" else error.path,
        name=name,
        replacement=better,
    )
    return [repair]
