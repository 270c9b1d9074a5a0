"""Parameters on a chart: their names, and an axis with a row for each."""

import textwrap
from collections.abc import Sequence

from epidash.models.definition import Model
from epidash.simulation import phrases
from epidash.web.figures import style

_PHONE_LETTERS = 20
_PHONE_MARGIN = 122


def symbol(model: Model, name: str, *, as_rate: bool = False) -> str:
    parameter = model.parameters[name]
    letter, _, index = style.plain(parameter.symbol or name).partition("_")
    inverse = "1/" if parameter.is_duration and not as_rate else ""
    return f"{inverse}{letter}<sub>{index}</sub>" if index else f"{inverse}{letter}"


def words(model: Model, name: str, *, as_rate: bool = False) -> str:
    inverse = "1 / " if as_rate and model.parameters[name].is_duration else ""
    return inverse + model.label(name)


def with_unit(model: Model, name: str) -> str:
    unit = model.parameters[name].shown_unit
    return style.plain(f"{model.label(name)} ({unit})" if unit else model.label(name))


def signed(value: float, digits: int = 2) -> str:
    return ("+" if value > 0 else "") + phrases.number(value, digits)


def rows_layout(
    model: Model,
    names: Sequence[str],
    margin: dict[str, int],
    *,
    letters: int = 40,
    as_rates: bool = False,
) -> style.Layout:
    """A layout whose y axis has the parameters from the top down, at 0, 1, 2 and so on."""

    def rows(width: int, size: int) -> style.Layout:
        labels = []
        for name in names:
            said = words(model, name, as_rate=as_rates)
            lines = textwrap.wrap(said, width, max_lines=2, placeholder="…")
            sign = symbol(model, name, as_rate=as_rates)
            labels.append("<br>".join(map(style.plain, lines)) + f"  {sign}")
        return style.axis(
            tickvals=list(range(len(names))),
            ticktext=labels,
            tickfont={"size": size},
            range=[len(names) - 0.5, -0.5],
            ticks="",
            showgrid=False,
            zeroline=False,
            fixedrange=True,
            automargin=True,
        )

    phone = {"yaxis": rows(_PHONE_LETTERS, 10), "margin": margin | {"l": _PHONE_MARGIN, "r": 6}}
    return {
        **style.BASE_LAYOUT,
        "margin": margin,
        "yaxis": rows(letters, 12),
        "showlegend": False,
        "meta": {"phone": phone},
    }
