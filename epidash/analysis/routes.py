"""R0 split by the routes of infection."""

import math

import numpy as np

from epidash.models.definition import Model
from epidash.models.equations import Array
from epidash.models.expression import Expression, fold
from epidash.models.parts import Flow
from epidash.models.reproduction import linearise
from epidash.simulation.indicators import reproduction_number
from epidash.simulation.scenario import Scenario


def spreaders(model: Model, flow: Flow) -> list[str]:
    """The infected compartments that drive a flow, which those in a denominator do not."""

    def above(operator: str, operands: list[set[str]]) -> set[str]:
        return operands[0] if operator == "/" else set().union(*operands)

    opened: dict[str, set[str]] = {}

    def names(formula: Expression) -> set[str]:
        return set(fold(formula.tree, lambda _: set(), lambda n: opened.get(n, {n}), above))

    for name, derived in model.derived.items():
        if model.equations.depends_on(derived.formula) & set(model.infected):
            opened[name] = names(derived.formula)
    used = names(flow.rate)
    return [name for name in model.infected if name in used]


def route_names(model: Model) -> dict[int, str]:
    """The route of each infection, by its position among the flows."""
    infections = {i: flow for i, flow in enumerate(model.flows) if flow.kind == "infection"}
    if len(infections) == 1:
        return {i: flow.route or "infection" for i, flow in infections.items()}
    names = {}
    for index, flow in infections.items():
        by = " and ".join(spreaders(model, flow))
        described = f"{flow.arrow} by {by}" if by else flow.arrow
        names[index] = flow.route or flow.label or described
    return names


def r0_routes(scenario: Scenario) -> dict[str, float]:
    """Each route's part of R0. The parts sum to R0; there are none where it is undefined.

    Where R0 is a sum over the routes, as books give it, the parts are its terms. Otherwise a part
    counts the infections by that route per case, in the mix of cases that generations settle to.
    """
    model, values = scenario.model, scenario.values
    r0, _ = reproduction_number(scenario)
    if r0 is None:
        return {}
    names = route_names(model)
    if len(set(names.values())) == 1 or r0 == 0:
        return dict.fromkeys(names.values(), r0)
    state = scenario.reference.state
    new, moves = (matrix[0] for matrix in linearise(model, 0.0, state[:, None], values))
    infected = model.indexes(model.infected)
    slopes = model.equations.gradients(0.0, state, values, infected)
    stays = _stays(moves)
    entries = model.generation_weights[: len(infected)]
    infections = ((slopes @ stays) * entries.T).sum(axis=1)
    if not math.isclose(infections.sum(), r0, rel_tol=1e-6):
        infections = slopes @ stays @ _settled_mix(new @ stays)
    parts = dict.fromkeys(names.values(), 0.0)
    for index, name in names.items():
        parts[name] += float(infections[index])
    total = sum(parts.values())
    if math.isinf(r0):
        return {name: r0 if part > 1e-6 * total else part for name, part in parts.items()}
    return {name: r0 * part / total for name, part in parts.items()}


def _stays(moves: Array) -> Array:
    """The days in each infected compartment (rows) of a case that starts in each (columns)."""
    try:
        stays = np.linalg.inv(moves)
    except np.linalg.LinAlgError:
        # Some compartment is never left. A tiny way out stands in for that.
        leak = 1e-14 * max(float(np.abs(moves).max()), 1e-6)
        stays = np.linalg.inv(moves + leak * np.eye(len(moves)))
    return np.asarray(stays, dtype=float)


def _settled_mix(next_generation: Array) -> Array:
    eigenvalues, vectors = np.linalg.eig(next_generation)
    mix = np.abs(vectors[:, eigenvalues.real.argmax()])
    return np.asarray(mix / mix.sum(), dtype=float)
