"""Writes a small model file from a few lines, for tests of models that users type in."""

import json

import epidash
from epidash.simulation import summary


def source(flows, infected="I", prevalence=None, *, units=None, header="", more=(), **parameters):
    """Each flow is "S>I: rate", with "!" after the ends for an infection and "+" for a death."""
    rows, names = [], []
    for flow in flows:
        ends, rate = flow.split(":")
        kind = {"!": "infection", "+": "death"}.get(ends[-1])
        start, end = ends.rstrip("!+").split(">")
        names += [start, end]
        entries = {"from": start, "to": end, "rate": rate.strip(), "kind": kind}
        rows.append(", ".join(f'{key} = "{value}"' for key, value in entries.items() if value))
    lines = [
        'name = "Handmade"',
        header,
        f"infected = {json.dumps(infected.split())}",
        f"prevalence = {json.dumps((prevalence or infected).split())}",
        f"flows = [{', '.join(f'{{ {row} }}' for row in rows)}]",
    ]
    for name in dict.fromkeys(filter(None, [*names, *more])):
        unit = (units or {}).get(name, "")
        lines.append(f'compartments.{name} = {{ label = "{name}", unit = "{unit}" }}')
    for name, value in parameters.items():
        entry = value if isinstance(value, str) else f"default = {value!r}"
        lines.append(f"parameters.{name} = {{ {entry}, range = [0, 1000] }}")
    return "\n".join(lines)


def run(text, **scenario):
    return epidash.simulate({"model": {"source": text}, **scenario})


def said(result):
    """The sentence and every card, as one text."""
    cards = (" ".join([c.title, c.value, c.detail]) for c in summary.cards(result).values())
    return "\n".join([summary.sentence(result), *cards])
