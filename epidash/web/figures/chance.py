"""Random runs against the deterministic curve, and the sizes that they reach."""

import numpy as np

from epidash.analysis.extinction import Fates
from epidash.models.equations import Array
from epidash.simulation import summary
from epidash.simulation.result import Result
from epidash.simulation.stochastic import Runs
from epidash.web.figures import quantities, style
from epidash.web.figures.timeline import TimeAxis, line
from epidash.web.workspace import View

_SINGLE_RUNS = 12
_BINS = 40


def runs_figure(result: Result, runs: Runs, key: str) -> style.Figure:
    """`key` is "prevalence", or "in:" and a compartment."""
    scenario, model = result.scenario, result.scenario.model
    names = model.prevalence if key == "prevalence" else (key.removeprefix("in:"),)
    colour = style.compartment_colours(model)[names[0]]
    counts = runs.rows[:, :, model.indexes(names)].sum(axis=2)
    x, y = (
        TimeAxis(scenario.days, scenario.start_date),
        quantities.value_axis(View(), scenario, key),
    )

    def band(share: int, opacity: float) -> dict[str, object]:
        low, high = np.percentile(counts, [50 - share / 2, 50 + share / 2], axis=1)
        days, edge = np.append(runs.days, runs.days[::-1]), np.append(high, low[::-1])
        look = {"fill": "toself", "fillcolor": style.faded(colour, opacity), "hoverinfo": "skip"}
        return line(
            f"{share}% of runs", colour, days, edge, x, y, width=0, hovertemplate=None, **look
        )

    def single(index: int, values: Array) -> dict[str, object]:
        look = {"legendgroup": "single", "showlegend": index == 0, "hoverinfo": "skip"}
        faint = style.faded(style.GREY, 0.7)
        return line(
            "Single runs", faint, runs.days, values, x, y, width=1, hovertemplate=None, **look
        )

    data = [
        band(90, 0.15),
        band(50, 0.3),
        *(single(index, values) for index, values in enumerate(counts.T[:_SINGLE_RUNS])),
        line("Equations", colour, *quantities.series(result, key), x, y, width=3),
    ]
    layout = x.figure_layout(f"{model.name} {key}", legend_revision="chance")
    layout["legend"] = layout["legend"] | style.LEGEND_ABOVE
    layout["yaxis"] = y.layout(style.plain(quantities.titles([result])[key]))
    return {"data": data, "layout": layout}


def sizes_figure(result: Result, outcomes: Fates) -> style.Figure:
    low, high = outcomes.sizes.min(), outcomes.sizes.max()
    width = max(1.0, np.ceil((high - low + 1) / _BINS))
    edges = np.arange(low - 0.5, high + width, width)
    # Sizes are whole people, also where the scenario is in shares.
    person = result.scenario.one_person
    ticks, hover = style.amount_formats(result.scenario)
    title = f"Final size: {summary.cards(result)['infected'].title.lower()}"
    ran_its_course = ~outcomes.died_early & ~outcomes.still_going
    data = [
        {
            "type": "bar",
            "name": name,
            "x": (person * (edges[:-1] + width / 2)).tolist(),
            "y": np.histogram(outcomes.sizes[members], edges)[0].tolist(),
            "width": 0.92 * width * person,
            "marker": {"color": colour},
            "hovertemplate": f"%{{y}} runs near %{{x:{hover}}}<extra></extra>",
        }
        for name, colour, members in (
            ("Died out early", style.SKY, outcomes.died_early),
            ("Ran its course", style.VERMILION, ran_its_course),
            ("Still going", style.GREY, outcomes.still_going),
        )
        if members.any()
    ]
    layout = {
        **style.BASE_LAYOUT,
        "barmode": "stack",
        "showlegend": True,
        "legend": style.LEGEND_ABOVE,
        "xaxis": style.axis(title, zeroline=False, nticks=5, **ticks),
        "yaxis": style.axis("Runs"),
    }
    return {"data": data, "layout": layout}
