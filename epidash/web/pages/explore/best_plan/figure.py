"""The chart of the best outcome for each amount of effort."""

from epidash.planning import words
from epidash.planning.aims import Cost
from epidash.planning.answer import Answer
from epidash.planning.trade_off import TradeOff
from epidash.web.figures import style

EXPLANATIONS: dict[Cost, str] = {
    "effort": "Effort is the cut in all transmission, or in R₀, times its days. "
    "Half for 30 days is 15.",
    "cut": "The measure has no end, so its effort is its cut in all transmission, or in R₀.",
    "doses": "A dose is one person whom the campaign reaches.",
    "share": "The campaign has no end, so its effort is counted as the share reached each time.",
}
_TITLES: dict[Cost, str] = {"effort": "Effort (days without contact)", "cut": "Cut in R₀"}


def trade_off_figure(answer: Answer, curve: TradeOff) -> style.Figure:
    scenario = answer.run.scenario
    ticks, hover = style.amount_formats(scenario)
    across, across_hover = {"ticksuffix": ""}, ",.3~r"
    if curve.cost in ("cut", "share") or (curve.cost == "doses" and scenario.in_shares):
        across, across_hover = {"tickformat": ".3~%"}, ".3~p"
    cost, outcome = words.NAMES[curve.cost], words.NAMES[curve.outcome]
    hover_text = f"{cost}: %{{x:{across_hover}}}<br>{outcome}: %{{y:{hover}}}<extra></extra>"
    best = {
        "name": "The best for that effort",
        "uid": "best",
        "x": curve.costs,
        "y": curve.outcomes,
        "mode": "lines",
        "line": {"color": style.GREY, "width": 2},
        "hovertemplate": hover_text,
    }
    plan = {
        "name": "This plan",
        "uid": "plan",
        "x": [answer.figures[curve.cost]],
        "y": [answer.figures[curve.outcome]],
        "mode": "markers+text",
        "text": ["This plan"],
        "textposition": "top left" if answer.figures[curve.cost] > curve.costs[-3] else "top right",
        "marker": {"color": style.ACCENT, "size": 11},
        "cliponaxis": False,
        "hovertemplate": hover_text,
    }
    layout = {
        **style.BASE_LAYOUT,
        "margin": {"l": 58, "r": 12, "t": 12, "b": 44},
        "showlegend": False,
        "hovermode": "closest",
        "xaxis": style.axis(_TITLES.get(curve.cost, cost), nticks=5, fixedrange=True, **across),
        "yaxis": style.axis(outcome, rangemode="tozero", nticks=5, fixedrange=True, **ticks),
    }
    if (beds := answer.aim.at_most.get(curve.outcome)) is not None:
        place = {"xref": "paper", "x0": 0, "x1": 1, "y0": beds, "y1": beds}
        layout["shapes"] = [{"type": "line", "line": style.GUIDE_LINE, **place}]
        label = {"text": "Beds", "showarrow": False, "xanchor": "left", "yanchor": "bottom"}
        layout["annotations"] = [{"xref": "paper", "x": 0, "y": beds, **label}]
    return {"data": [best, plan], "layout": layout}
