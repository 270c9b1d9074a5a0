"""The cards that sum up the data and a finished fit."""

import pandas as pd

from epidash.fitting.result import Fit
from epidash.simulation import phrases
from epidash.web.components.readouts import CardText
from epidash.web.pages.fit.outcome import OBJECTIVE_VALUES
from epidash.web.pages.fit.reading_controls import SERIES


def data_cards(cases: pd.DataFrame) -> list[CardText]:
    """Totals to check against the source, which is the quickest way to catch a misread."""
    times = cases.iloc[:, 0]
    period = f"{_moment(times.iloc[0])} to {_moment(times.iloc[-1])}"
    cards = [CardText(title="Reports", value=f"{len(cases):,}", detail=period)]
    for column, title in SERIES.items():
        if column not in cases or cases[column].isna().all():
            continue
        values = cases[column]
        if column == "current_cases":
            size, detail = values.max(), f"at the peak, on {_moment(times[values.idxmax()])}"
        else:
            size, detail = values.sum(), "in all"
        cards.append(CardText(title=title, value=f"{size:,.0f}", detail=detail))
    return cards


def _moment(time: pd.Timestamp | float) -> str:
    if isinstance(time, pd.Timestamp):
        return phrases.date(time.date().isoformat(), 0)
    return f"day {phrases.number(time, 7)}"


def result_cards(fit: Fit) -> list[CardText]:
    """R0, and how well the fit follows the data."""
    return [_r0_card(fit), _band_card(fit), _objective_card(fit), *_hold_out_cards(fit)]


def _r0_card(fit: Fit) -> CardText:
    between = " to ".join(map(phrases.ratio, fit.r0_interval or ()))
    return CardText(
        title="R₀",
        value="None" if fit.r0 is None else phrases.ratio(fit.r0),
        detail=f"95% interval {between}" if between else "No interval can be given",
    )


def _band_card(fit: Fit) -> CardText:
    is_inside = [
        low <= count <= high
        for series in fit.series
        for low, count, high in zip(series.low, series.observed, series.high, strict=True)
    ]
    value = f"{sum(is_inside):,} of {len(is_inside):,}"
    return CardText(title="Inside the band", value=value, detail="About 95% should be")


def _objective_card(fit: Fit) -> CardText:
    objective, value = OBJECTIVE_VALUES[fit.settings.objective], phrases.number(fit.objective, 5)
    if fit.aic is None:
        return CardText(title=objective, value=value, detail="Lower is closer")
    return CardText(title="AIC", value=f"{fit.aic:,.1f}", detail=f"{objective} {value}")


def _hold_out_cards(fit: Fit) -> list[CardText]:
    cards = []
    for series in fit.series:
        if score := series.hold_out:
            verdict = "Better" if score.error < score.naive_error else "No better"
            naive_error = phrases.number(score.naive_error)
            card = CardText(
                title=f"Held out: {series.label[:1].lower()}{series.label[1:]}",
                value=f"Off by {phrases.number(score.error)}",
                detail=f"{verdict} than “same as the last period”, off by {naive_error}",
            )
            cards.append(card)
    return cards
