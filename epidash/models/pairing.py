"""Turns a model file written as equations into the same file written as flows."""

from typing import Any

from epidash.models.definition import Model, check_model, with_susceptible


def with_flows(data: dict[str, Any]) -> dict[str, Any]:
    """The data with flows in place of its equations, and with what they imply filled in.

    Raises the file's first mistake. Data without equations comes back unchanged.
    """
    if "equations" not in data:
        return data
    model = check_model(data)
    if not isinstance(model, Model):
        raise model[0]
    data = with_susceptible(data)
    given = data.get("compartments", {})
    flows = (
        {"from": flow.source, "to": flow.target, "rate": flow.rate.text, "kind": flow.kind}
        for flow in model.flows
    )
    return {key: value for key, value in data.items() if key != "equations"} | {
        "infected": list(model.infected),
        "prevalence": list(model.prevalence),
        "compartments": {name: given.get(name, name) for name in model.compartments},
        "flows": [{key: value for key, value in flow.items() if value} for flow in flows],
    }
