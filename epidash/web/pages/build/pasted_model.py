"""Makes a model file of equations and values that were pasted from a paper."""

import graphlib
import re
from collections.abc import Iterator
from typing import Any

import tomlkit

from epidash.analysis.latex import symbol
from epidash.errors import InputError
from epidash.models.definition import MAX_SOURCE_BYTES, Model, check_model, with_susceptible
from epidash.models.expression import CONSTANTS, MAX_LENGTH, Expression, parse, renamed
from epidash.models.parts import DAYS_PER_YEAR, NAMED_SECTIONS
from epidash.web.pages.build.equation_files import flows_understood, with_roles, with_trial_values
from epidash.web.pages.build.notation import same_letter, spelled_out
from epidash.web.pages.build.numbers import Scale, evaluated, number
from epidash.web.pages.build.pasted_groups import with_groups
from epidash.web.pages.build.pasted_lines import Statement, statements
from epidash.web.pages.build.pasted_names import names_used
from epidash.web.pages.build.pasted_time import days_to_show, plain_rates
from epidash.web.pages.build.pasted_values import Value, read_value

MAX_PASTED_LENGTH = MAX_SOURCE_BYTES // 8
#: A model's N is fixed, so a pasted N = S + I + R becomes a derived quantity of this name.
LIVING = "N_now"

Data = dict[str, Any]
_SECTIONS = (
    "name",
    "notes",
    "time_unit",
    "infected",
    "prevalence",
    "defaults",
    *NAMED_SECTIONS,
    "equations",
)
_MOST_STATEMENTS = 300
# A number with words after it, which would otherwise be read as a product of new parameters.
_DESCRIBED_VALUE = re.compile(r"[-+0-9./eE%]+\s+\(?([a-z]{3,})(?:[ )][a-z )]*)?")
_HOW = "Write an equation as dS/dt = … or S' = …, and a value as beta = 0.3."
_TOO_FEW = (
    "A model needs the equations of two compartments or more, or one with a factor such as "
    f"(N - I) for the susceptible. {_HOW}"
)


def pasted_model(text: str, time_unit: str) -> dict[str, Any]:
    """The `problems` with the text, or else its model file's `source` and what was `understood`."""
    if len(text) > MAX_PASTED_LENGTH or max(map(len, text.split("\n"))) > MAX_LENGTH:
        limits = f"{MAX_PASTED_LENGTH:,} characters, and {MAX_LENGTH:,} on a line"
        return {"problems": [f"Paste at most {limits}."]}
    if len(found := statements(text)) > _MOST_STATEMENTS:
        return {"problems": [f"Paste at most {_MOST_STATEMENTS} equations and values."]}
    reader = _Reader(found, time_unit)
    if reader.problems:
        return {"problems": [f"Line {n}: {message}" for n, message in sorted(reader.problems)]}
    if not reader.equations:
        return {"problems": [_TOO_FEW]}
    try:
        data, notes = with_groups(reader.data())
        data = with_roles(data)
    except InputError as error:
        return {"problems": [str(error)]}
    if len(data["equations"]) < 2:
        return {"problems": [_why_too_few(data)]}
    unvalued = [name for name, entry in data["parameters"].items() if "default" not in entry]
    checked = check_model(with_trial_values(data))
    if isinstance(checked, Model):
        for name in plain_rates(checked):
            data["parameters"][name].setdefault("unit", f"per {time_unit}")
    if (days := days_to_show(_file_text(data, ""), time_unit)) != DAYS_PER_YEAR:
        data["defaults"]["days"] = days
    notes += data.get("notes", [])
    understood = {
        "compartments": list(data["equations"]),
        "infected": data.get("infected", []),
        "values": list(reader.values_in_words(data)),
        "unvalued": unvalued,
    }
    if isinstance(checked, Model):
        understood["flows"] = flows_understood(checked)
        understood["warnings"] = notes + [sentence for _, sentence in checked.unplaced_terms]
    else:
        understood |= {"flows": [], "warnings": notes + [str(error) for error in checked]}
    return {"problems": [], "understood": understood, "source": _file_text(data, text)}


def _why_too_few(data: Data) -> str:
    """Why a single equation did not get one for the susceptible."""
    try:
        with_susceptible(with_trial_values(data))
    except InputError as error:
        return str(error)
    return _TOO_FEW


def _file_text(data: Data, pasted: str) -> str:
    """The model, under a comment that keeps what was pasted."""
    lines = ("".join(c if c.isprintable() else " " for c in line) for line in pasted.splitlines())
    comment = "".join(f"#   {line.rstrip()}\n" for line in lines if line.strip())
    sections = {key: data[key] for key in _SECTIONS if data.get(key)}
    return f"# Pasted as:\n{comment}\n{tomlkit.dumps(sections)}"


def _letter(name: str) -> str:
    """The same for all names that a paper would print alike."""
    return symbol(name).replace("varepsilon", "epsilon")


def _is_word(name: str) -> bool:
    return symbol(name).startswith(r"\mathrm")


class _Reader:
    """Sorts statements into the sections of a model file, and notes the lines that fail."""

    def __init__(self, found: list[Statement], time_unit: str) -> None:
        self.problems: list[tuple[int, str]] = []
        self.equations: dict[str, Expression] = {}
        self._time_unit = time_unit
        self._parameters: dict[str, Data] = {}
        self._derived: dict[str, Expression] = {}
        self._starts: dict[str, Any] = {}
        self._population: Any = None
        self._lines: dict[tuple[str, str], int] = {}
        readable = [each for each in found if each.kind != "unreadable"]
        self._compartments = [each.name for each in readable if each.kind == "change"]
        formulas = [each.right for each in readable if not read_value(each.right)]
        defined = [each.name for each in readable if each.kind in ("definition", "duration")]
        self._names = names_used(formulas, self._compartments, defined)
        # The first spelling of each letter is the one that is used.
        self._spellings = {_letter(name): name for name in reversed(self._names)}
        for statement in found:
            try:
                self._read(statement)
            except InputError as error:
                self.problems.append((statement.line, str(error)))

    def _read(self, statement: Statement) -> None:
        line, kind, name, right = statement
        if kind == "unreadable":
            raise InputError(
                "Cannot read {text!r}. {advice}",
                code="pasted_line_unreadable",
                text=right,
                advice=_HOW,
            )
        name = self._own_name(name)
        is_start = kind == "start" or (kind == "definition" and name in self._compartments)
        value = read_value(right, is_count=is_start or name == "N")
        if name == "t" or (name == "N" and kind in ("change", "duration")):
            meaning = "the time" if name == "t" else "the population. Write N = S + I + R instead"
            raise InputError(
                "{name} cannot be set in this way, as it is {meaning}.",
                code="pasted_name_reserved",
                name=name,
                meaning=meaning,
            )
        if kind == "change":
            self._once("an equation", name, line)
            self.equations[name] = self._formula(right)
        elif name == "N" and value:
            self._once("a value", name, line)
            self._population = value.amount
        elif is_start:
            if name not in self._compartments:
                raise InputError(
                    "{name} has a start, but no equation.", code="start_without_equation", name=name
                )
            if kind == "definition" and not value:
                raise InputError(
                    "{name} has an equation, so it cannot have a formula too.",
                    code="equation_and_formula",
                    name=name,
                )
            self._once("a start", name, line)
            self._starts[name] = value.amount if value else self._formula(right)
        elif name == "N":
            self._once("a formula", name, line)
            self._derived[name] = self._formula(right)
        else:
            self._once("a value", name, line)
            if value:
                self._parameters[name] = self._parameter(value, is_reciprocal=kind == "duration")
            else:
                formula = self._formula(right)
                self._derived[name] = (
                    parse(f"1 / ({formula.text})") if kind == "duration" else formula
                )

    def _once(self, what: str, name: str, line: int) -> None:
        if (what, name) in self._lines:
            raise InputError(
                "{name} has {what} already, on line {line}.",
                code="pasted_twice",
                name=name,
                what=what,
                line=self._lines[what, name],
            )
        self._lines[what, name] = line

    def _own_name(self, name: str) -> str:
        """One spelling for beta and β, or for I1 and I_1."""
        return self._spellings.get(_letter(name), name)

    def _formula(self, text: str) -> Expression:
        if (described := _DESCRIBED_VALUE.fullmatch(text)) and _is_word(described[1]):
            raise InputError(
                "Cannot read {text!r}. Put a # before any words after a value.",
                code="words_after_value",
                text=text,
            )
        for name in self._compartments:
            if re.search(rf"{re.escape(name)}\(\s*t\s*-", text):
                raise InputError(
                    "A rate cannot use an earlier day's {name}. "
                    "For a delay, add a compartment that people pass through.",
                    code="delay_in_rate",
                    name=name,
                )
        formula = parse(spelled_out(text, self._names) or text)
        return parse(renamed(formula.text, {name: self._own_name(name) for name in formula.names}))

    def _parameter(self, value: Value, *, is_reciprocal: bool) -> Data:
        entry: Data = {"default": value.in_unit(self._time_unit)}
        if is_reciprocal:
            if (evaluated(entry["default"]) or 0) <= 0:
                raise InputError("A duration must be above 0.", code="pasted_duration_not_positive")
            duration = entry["default"]
            entry["default"] = f"1/({duration})" if isinstance(duration, str) else f"1/{duration}"
        if value.unit and value.is_rate != is_reciprocal:
            entry["unit"] = f"per {self._time_unit}"
        elif value.unit:
            entry["unit"] = f"{self._time_unit}s"
        if is_reciprocal and value.unit and not value.is_rate:
            entry["show"] = "years" if value.unit == "year" else "days"
        scale = Scale(entry.get("show", ""), self._time_unit)
        return entry | {"range": scale.usual_range(entry["default"])}

    def data(self) -> Data:
        """The model file, but for what the pairing of its equations fills in."""
        formulas = [*self.equations.values(), *self._derived.values()]
        used = {name for formula in formulas for name in formula.names}
        values = {name: evaluated(entry["default"]) for name, entry in self._parameters.items()}
        starts = self._starts_as_parameters(used)
        for_starts = {
            n for f in self._starts.values() if isinstance(f, Expression) for n in f.names
        }
        parameters = {
            name: entry
            for name, entry in self._parameters.items()
            if name in used or name not in {*starts.values(), *for_starts}
        }
        taken = {*self.equations, *self._derived, *parameters, "N", "t", *CONSTANTS}
        in_order = (name for f in formulas for name in re.findall(r"[^\W\d]\w*", f.text))
        parameters |= {name: {} for name in in_order if name in used - taken}
        living = {"N": LIVING} if "N" in self._derived else {}
        return {
            "name": "My model",
            **({"time_unit": self._time_unit} if self._time_unit != "day" else {}),
            "defaults": self._defaults({n: parse(p) for n, p in starts.items()}, values),
            "parameters": parameters,
            "derived": {
                living.get(name, name): {"formula": renamed(self._derived[name].text, living)}
                for name in self._derived_in_order()
            },
            "equations": {name: renamed(f.text, living) for name, f in self.equations.items()},
        }

    def _starts_as_parameters(self, used: set[str]) -> dict[str, str]:
        """Values such as I0 = 10 that no rate uses, by compartment. R0 is not one of them."""
        names = {c: same_letter(f"{c}_0", list(self._parameters)) for c in self.equations}
        return {c: name for c, name in names.items() if name and name not in used and c != "R"}

    def _derived_in_order(self) -> list[str]:
        needs = {name: sorted(f.names & self._derived.keys()) for name, f in self._derived.items()}
        try:
            return list(graphlib.TopologicalSorter(needs).static_order())
        except graphlib.CycleError as error:
            raise InputError(
                "The formula of {name} depends on itself.",
                code="formula_cycle",
                name=error.args[1][0],
            ) from None

    def _defaults(self, more_starts: Data, values: Data) -> Data:
        """The population, if it is given, and the start."""
        population = None if self._population is None else evaluated(self._population)
        known = values | {"N": population} if population else dict(values)
        initial = {}
        for name, start in (more_starts | self._starts).items():
            try:
                amount = start.evaluate(known) if isinstance(start, Expression) else start
            except InputError:
                line = self._lines["a start", name]
                raise InputError(
                    "Line {line}: The start of {name} may use only values that are given.",
                    code="start_uses_unknown_values",
                    line=line,
                    name=name,
                ) from None
            is_share = str(amount).endswith("%")
            initial[name] = amount if is_share else number(f"{evaluated(amount):.15g}")
        defaults: Data = {} if population is None else {"population": number(f"{population:.15g}")}
        return defaults | ({"initial": initial} if initial else {})

    def values_in_words(self, data: Data) -> Iterator[str]:
        """Each value and formula as it was read, to be checked against the paper."""
        defaults = data["defaults"]
        if "population" in defaults:
            yield f"population = {defaults['population']:,}"
        if "days" in defaults:
            yield f"days shown = {defaults['days']:,}"
        yield from (f"{name}(0) = {n}" for name, n in defaults.get("initial", {}).items())
        for name, entry in data["parameters"].items():
            if "default" in entry:
                yield f"{name} = {entry['default']} {entry.get('unit', '')}".strip()
        yield from (
            f"{name} = {entry['formula']}" for name, entry in data.get("derived", {}).items()
        )
