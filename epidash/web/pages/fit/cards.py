"""The cards that sum up the data and a finished fit."""

import pandas as pd

from epidash.fitting.observations import day_number, first_incomplete_day
from epidash.fitting.result import Fit
from epidash.models.equations import Array
from epidash.simulation import phrases
from epidash.web.components.readouts import CardText
from epidash.web.pages.fit.outcome import r0_title
from epidash.web.pages.fit.reading_controls import SERIES


def data_cards(cases: pd.DataFrame) -> list[CardText]:
    """Totals to check against the source, which is the quickest way to catch a misread."""
    times = cases.iloc[:, 0]
    period = f"{moment(times.iloc[0])} to {moment(times.iloc[-1])}"
    cards = [CardText(title="Reports", value=f"{len(cases):,}", detail=period)]
    for column, title in SERIES.items():
        if column not in cases or cases[column].isna().all():
            continue
        values = cases[column]
        if column == "current_cases":
            size, detail = values.max(), f"at the peak, on {moment(times[values.idxmax()])}"
        else:
            size, detail = values.sum(), _extent(times, values)
        cards.append(CardText(title=title, value=f"{size:,.0f}", detail=detail))
    return cards


def _extent(times: pd.Series, values: pd.Series) -> str:
    """Says where a series starts later or stops earlier than the table."""
    known = times[values.notna()]
    first, last = known.iloc[0], known.iloc[-1]
    if first > times.iloc[0]:
        return f"from {moment(first)} to {moment(last)} only"
    return f"up to {moment(last)} only" if last < times.iloc[-1] else "in all"


def moment(time: pd.Timestamp | float) -> str:
    """Words a date or a day's number."""
    if isinstance(time, pd.Timestamp):
        return phrases.date(time.date().isoformat(), 0)
    return f"day {phrases.number(time, 7)}"


def result_cards(fit: Fit, rt: tuple[Array, Array] | None, cases: pd.DataFrame) -> list[CardText]:
    """The headline numbers, of which a failed fit has none. `rt` has days and values."""
    if fit.verdict.grade == "failed":
        return []
    cards = [_r0_card(fit)]
    start_date = fit.scenario.get("start_date")
    zero = day_number(start_date) if start_date and "date" in cases else 0
    if rt and (is_complete := rt[0] + zero < first_incomplete_day(cases)).any():
        day, value = (float(each[is_complete][-1]) for each in rt)
        title = "Rt at the end" if is_complete.all() else "Rt on the last complete day"
        last = phrases.when(day, start_date)
        cards.append(CardText(title=title, value=phrases.ratio(value), detail=last))
    return [*cards, *_hold_out_cards(fit)]


def _r0_card(fit: Fit) -> CardText:
    between = " to ".join(map(phrases.ratio, fit.r0_interval or ()))
    return CardText(
        title=r0_title(fit),
        value="None" if fit.r0 is None else phrases.ratio(fit.r0),
        detail=f"95% interval {between}" if between else "No interval can be given",
    )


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
