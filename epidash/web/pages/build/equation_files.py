"""What the Build page needs for a model file that has [equations] in place of flows."""

from typing import Any, TypedDict

from epidash.errors import InputError
from epidash.models.definition import Model, with_susceptible
from epidash.models.pairing import with_flows

Data = dict[str, Any]
#: A row of the table "Flows found", each cell as it is shown.
FlowInWords = TypedDict("FlowInWords", {"from": str, "to": str, "rate": str, "kind": str})


def with_roles(data: Data) -> Data:
    """The file's data with the compartments, susceptible, infected and ill that it implies.

    A file with mistakes gets at least a compartment for each equation.
    """
    if not isinstance(equations := data.get("equations"), dict):
        return data
    try:
        trial = with_trial_values(data)
        paired = with_flows(trial)
        if (completed := with_susceptible(trial)) is not trial:
            # The trial values must not become part of the file.
            completed.pop("parameters", None)
            data = {key: data[key] for key in data.keys() & {"parameters"}} | completed
    except InputError:
        paired = {}
    roles = {key: paired[key] for key in ("infected", "prevalence") if paired.get(key)}
    own: Data = data.get("compartments", {})
    listed: Data = paired.get("compartments", own)
    compartments = {**listed, **{name: name for name in equations if name not in listed}, **own}
    return data | roles | {"compartments": compartments}


def with_trial_values(data: Data) -> Data:
    """The data with a value for each parameter that lacks one, so that its terms can be paired."""
    trial = {"default": 0.1, "range": [0, 1]}
    parameters = data.get("parameters", {})
    return data | {"parameters": {name: trial | entry for name, entry in parameters.items()}}


def flows_understood(model: Model) -> list[FlowInWords]:
    """Each flow in the words of the table of flows."""
    return [
        {
            "from": flow.source or "(birth)",
            "to": flow.target or "(leaves)",
            "rate": flow.rate.text,
            "kind": {"infection": "Infection", "death": "Disease death"}.get(flow.kind or "", ""),
        }
        for flow in model.flows
    ]
