"""R0 as a formula: for each route, infections a day times the days that a case spends there.

That is the trace of the next-generation matrix, which is R0 when all new cases are of one mix.
The formula is checked against the matrix's spectral radius before anyone sees it.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import sympy

from epidash.analysis import latex
from epidash.analysis.algebra import Algebra, NoFormula, Term, short, tidied
from epidash.analysis.routes import route_names
from epidash.errors import InputError
from epidash.models.definition import Model
from epidash.models.disease_free import UndefinedR0, reference_state
from epidash.models.expression import Expression, Node, fold
from epidash.models.reproduction import basic_reproduction_number

_MOST_INFECTED, _MOST_OPERATIONS, _MOST_SOLVED = 10, 300, 3
_MOST_SYMBOLS_SHOWN = 40
_NEW = ""
_ZERO, _ONE = sympy.Integer(0), sympy.Integer(1)


@dataclass(frozen=True)
class Shorthand:
    meaning: str
    tree: Node


@dataclass(frozen=True)
class R0Formula:
    model: Model
    #: Their sum is R0.
    routes: dict[str, Node]
    shorthands: dict[str, Shorthand]
    #: The LaTeX for each name in the trees.
    symbols: dict[str, str]
    #: The other groups whose sizes on day 0 appear, each under the name of its susceptibles.
    groups: tuple[str, ...]

    def parts(self, values: Mapping[str, float]) -> dict[str, float]:
        derived = self.model.equations.derived(values)
        known = {**values, **{name: float(value) for name, value in derived.items()}}
        known |= {name: _value(short.tree, known) for name, short in self.shorthands.items()}
        return {route: _value(tree, known) for route, tree in self.routes.items()}

    def gives(self, r0: float | None, values: Mapping[str, float]) -> bool:
        return r0 is not None and math.isclose(sum(self.parts(values).values()), r0, rel_tol=1e-6)


def r0_formula(model: Model) -> R0Formula:
    """Raises NoFormula where there is none that is right and short enough to read."""
    if len(model.infected) > _MOST_INFECTED or model.equations.cost > _MOST_OPERATIONS:
        raise NoFormula("it would be too long to read")
    values = _ordinary_values(model)
    try:
        r0 = basic_reproduction_number(model, values)
    except (UndefinedR0, InputError) as reason:
        raise NoFormula(str(reason).rstrip(".")) from None
    if math.isinf(r0):
        raise NoFormula("a case never stops infecting others")
    assumed = reference_state(model, values).assumptions
    found = _Derivation(model).formula(settles=not {"fixed size", "before the drain"} & {*assumed})
    for tree in (*found.routes.values(), *(s.tree for s in found.shorthands.values())):
        if fold(tree, lambda _: 1, lambda _: 1, lambda _, n: sum(n)) > _MOST_SYMBOLS_SHOWN:
            raise NoFormula("it would be too long to read")
    if not found.gives(r0, values):
        raise NoFormula("here it is the largest eigenvalue of a matrix, and no simple sum")
    return found


def _ordinary_values(model: Model) -> dict[str, float]:
    """Near the defaults, but with no zeros or equal values to make a wrong formula look right."""
    values = model.default_values()
    for index, (name, parameter) in enumerate(model.parameters.items()):
        towards = sum(parameter.range) / 2
        values[name] = parameter.default + (towards - parameter.default) / (7.3 + index)
    for index, name in enumerate(model.other_groups):
        values[name] = values["N"] / (len(model.other_groups) + 1.7 + index)
    return values


def _value(tree: Node, values: Mapping[str, float]) -> float:
    try:
        return Expression("", tree, frozenset()).evaluate(values)
    except InputError:
        return math.nan


class _Derivation:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.algebra = Algebra(list(model.compartments))
        self.symbols = latex.symbols(model)
        self.shorthands: dict[Term, tuple[str, Term]] = {}
        meanings = {"t": _ZERO}
        for name, derived in model.derived.items():
            if model.equations.depends_on(derived.formula) & {*model.compartments, "t"}:
                meanings[name] = self.algebra.term(derived.formula.tree, meanings)
        self.rates = [self.algebra.term(flow.rate.tree, meanings) for flow in model.flows]
        self.nobody = {sympy.Symbol(name): _ZERO for name in model.infected}

    def formula(self, *, settles: bool) -> R0Formula:
        """Unless the population `settles`, R0 is that of day 0's."""
        model, state = self.model, self._disease_free_state(settles=settles)
        # By flow, and by the infected compartment that drives it.
        slopes = [
            {
                name: short(short(rate.diff(case)).xreplace(self.nobody).xreplace(state))
                for name, case in zip(model.infected, self.nobody, strict=True)
                if rate.has(case)
            }
            for rate in self.rates
        ]
        moves, leaving = self._moves(slopes)
        routes: dict[str, Term] = {}
        for index, route in route_names(model).items():
            entry = str(model.flows[index].target)
            for name, slope in slopes[index].items():
                part = sympy.factor_terms(slope) * _days_in(name, entry, moves, leaving)
                routes[route] = short(routes.get(route, _ZERO) + part)
        used = set().union(*(part.free_symbols for part in routes.values()))
        shorthands = {
            name.name: Shorthand(meaning, self.algebra.tree(term))
            for name, (meaning, term) in self.shorthands.items()
            if name in used
        }
        trees = {route: self.algebra.tree(part) for route, part in routes.items()}
        used = used.union(*(self.shorthands[n][1].free_symbols for n in used & {*self.shorthands}))
        groups = tuple(name for name in model.other_groups if sympy.Symbol(name) in used)
        sizes = {name: f"N_{{{self.symbols[name]}}}" for name in groups}
        return R0Formula(model, trees, shorthands, self.symbols | sizes, groups)

    def _abbreviate(self, written: str, meaning: str, term: Term) -> Term:
        # The space keeps it apart from any name in a model file.
        name = sympy.Symbol(f"~ {written}")
        self.symbols[name.name] = written
        self.shorthands[name] = (meaning, short(term))
        return name

    def _disease_free_state(self, *, settles: bool) -> dict[Term, Term]:
        model = self.model
        healthy = [name for name in model.compartments if name not in model.infected]
        quiet = [
            _ZERO if flow.target in model.infected else short(rate.xreplace(self.nobody))
            for flow, rate in zip(model.flows, self.rates, strict=True)
        ]
        signs = model.equations.stoichiometry[model.indexes(healthy)].astype(int).tolist()
        changes = {
            sympy.Symbol(name): short(sympy.Add(*(s * r for s, r in zip(row, quiet, strict=True))))
            for name, row in zip(healthy, signs, strict=True)
        }
        starts = {name: model.compartments[name].start for name in healthy}
        state = {
            sympy.Symbol(name): self.algebra.term(start.tree, {}) if start else _ZERO
            for name, start in starts.items()
        }
        for name in model.other_groups:
            state[sympy.Symbol(name)] += sympy.Symbol(name)
        placed = sum(level for name, level in state.items() if name.name in model.people)
        state[sympy.Symbol(model.remainder)] += sympy.Symbol("N") - placed
        if not settles or all(
            tidied(short(change.xreplace(state))) == 0 for change in changes.values()
        ):
            return state
        moving = {name: change for name, change in changes.items() if change != 0}
        fixed = {name: level for name, level in state.items() if name not in moving}
        for name, level in _settled(moving, fixed).items():
            meaning = f"{model.label(name.name)}, without the disease"
            state[name] = self._abbreviate(f"{self.symbols[name.name]}^{{*}}", meaning, level)
        return state

    def _moves(
        self, slopes: list[dict[str, Term]]
    ) -> tuple[dict[tuple[str, str], Term], dict[str, Term]]:
        """Rates per case: from one infected compartment to another, and out of each."""
        moves: dict[tuple[str, str], Term] = {}
        leaving = dict.fromkeys(self.model.infected, _ZERO)
        for flow, by_case in zip(self.model.flows, slopes, strict=True):
            if flow.source and flow.source in leaving:
                leaving[flow.source] += by_case.get(flow.source, _ZERO)
            if flow.target and flow.target in leaving and flow.kind != "infection":
                for name, slope in by_case.items():
                    moves[name, flow.target] = moves.get((name, flow.target), _ZERO) + slope
        for name, rate in leaving.items():
            if sympy.count_ops(rate) > 3 and not any(s.name[0] == "~" for s in rate.free_symbols):
                meaning = f"Rate of leaving “{self.model.label(name)}”"
                leaving[name] = self._abbreviate(rf"\ell_{{{self.symbols[name]}}}", meaning, rate)
        return moves, leaving


def _settled(changes: dict[Term, Term], fixed: dict[Term, Term]) -> dict[Term, Term]:
    """Where linear equations come to rest, by Cramer's rule."""
    unknowns = list(changes)
    if len(unknowns) <= _MOST_SOLVED:
        system = sympy.Matrix([change.xreplace(fixed) for change in changes.values()])
        matrix = system.jacobian(unknowns)
        if not matrix.has(*unknowns) and (whole := tidied(_determinant(matrix.tolist()))) != 0:
            inflow = -system.xreplace(dict.fromkeys(unknowns, _ZERO))
            levels = {}
            for column, name in enumerate(unknowns):
                replaced = matrix.copy()
                replaced[:, column] = inflow
                levels[name] = tidied(_determinant(replaced.tolist())) / whole
            return levels
    raise NoFormula("the population without the disease has no simple formula")


def _determinant(rows: list[list[Term]]) -> Term:
    # SymPy's own multiplies everything out, which has no bound on its time.
    if not rows:
        return _ONE
    minors = ([row[:i] + row[i + 1 :] for row in rows[1:]] for i in range(len(rows)))
    return short(sum((-1) ** i * rows[0][i] * _determinant(m) for i, m in enumerate(minors)))


def _days_in(
    target: str, entry: str, moves: dict[tuple[str, str], Term], leaving: dict[str, Term]
) -> Term:
    """The days that a new case in `entry` spends in `target`, by cutting out the other stages."""
    links = {**moves, (_NEW, entry): _ONE}
    for stage in reversed([name for name in leaving if name != target]):
        out = leaving[stage] - links.pop((stage, stage), _ZERO)
        into = {a: links.pop((a, b)) for a, b in list(links) if b == stage}
        onward = {b: links.pop((a, b)) for a, b in list(links) if a == stage}
        for a, arriving in into.items():
            for b, going in onward.items():
                links[a, b] = short(links.get((a, b), _ZERO) + arriving * going / out)
    return links.get((_NEW, target), _ZERO) / (leaving[target] - links.get((target, target), _ZERO))
