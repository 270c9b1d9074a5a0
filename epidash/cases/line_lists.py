"""Counts the rows of a line list by date.

Its cells are personal data. Notes and errors name lines and columns, and quote a cell only where
it is one of the few labels of a column that is being chosen.
"""

import pandas as pd

from epidash.cases import (
    broken_cells,
    columns,
    delays,
    patients,
    result,
    selection,
    times,
    units,
    words,
)
from epidash.cases.choices import Account, Options
from epidash.cases.numbers import is_missing
from epidash.cases.selection import ADD_UP, BLANK
from epidash.errors import InputError, quote, unknown

_MOST_LABELS, _MOST_FILTERS = 200, 40
_MOST_STEPS = 200_000
_QUOTING_ERRORS = ("not_a_time", "date_not_in_calendar", "days_too_large")


def count(body: pd.DataFrame, options: Options, account: Account) -> pd.DataFrame:
    """The number of rows on each date from the first to the last."""
    if options.cases or options.tests or options.current:
        raise InputError(
            "The rows of a line list are counted, so it has no column of counts. Choose its rows "
            "with where, or give another kind.",
            code="line_list_counts",
        )
    is_kept = _kept(body, options, account)
    only_deaths = options.cases == "" and bool(options.deaths)
    if only_deaths:
        options = options.model_copy(update={"date": options.deaths})
    cells, used = times.time_cells(body, options.model_copy(update={"deaths": None}), account)
    broken_cells.refuse_broken_columns(body[is_kept], used)
    timing = _read_times(cells, list(body.columns), options, account)
    _check_definitions(body[is_kept & timing.when.notna()], options, account)
    source = str(account.choices["date"].value)
    is_blank = body[used].map(is_missing).any(axis=1)
    _note_undated(timing.when[is_kept], is_blank[is_kept], source, account)
    _note_repeats(body[is_kept], account)
    if not options.date and not options.deaths and words.says(source, "deaths"):
        only_deaths = True  # The list's only date is that of death.
    when = {"new_deaths" if only_deaths else "new_cases": (timing.when[is_kept].dropna(), source)}
    dated = [name for name in body if columns.holds_dates(name, body[name])]
    of_deaths = [name for name in dated if words.says(name, "deaths")]
    if options.deaths and not only_deaths:
        name = columns.column_named(options.deaths, dated, "deaths")
        broken_cells.refuse_broken(body[name][is_kept], name)
        deaths = _read_times(
            body[name], list(body.columns), _same_order(options, account), Account()
        )
        when["new_deaths"] = (deaths.when[is_kept].dropna(), name)
    if options.deaths or of_deaths:
        account.settle("deaths", source if only_deaths else options.deaths or "", ["", *of_deaths])
    if source in of_deaths and not only_deaths:
        account.notes.append(f"The cases are only those who died, as {quote(source)} dates them.")
    every = _every_time([found for found, _ in when.values()], timing, source)
    counts = {
        column: result.Counts(
            found.value_counts().reindex(every, fill_value=0).astype(float), "line-list", name
        )
        for column, (found, name) in when.items()
    }
    frame = result.frame(counts, timing.period, timing.unit, account)
    reported = [name for name in dated if name not in used and _dates_reports(name)]
    events = timing.when[is_kept]
    delay = _delay(events, body[reported[0]], options, account) if reported else None
    frame.attrs["incomplete"] = delays.of_line_list(every, source, delay)
    return frame


def _dates_reports(name: str) -> bool:
    return words.says(name, "notified") and not words.says(name, "onset", "deaths", "outcome")


def _delay(
    events: pd.Series, cells: pd.Series, options: Options, account: Account
) -> tuple[pd.Timestamp, int] | None:
    """A column of reports that cannot be read does not stop the counting."""
    try:
        reports = _read_times(cells, [str(cells.name)], _same_order(options, account), Account())
    except InputError:
        return None
    return delays.by_reports(events, reports.when)


def _same_order(options: Options, account: Account) -> Options:
    """A second column of dates is written as the first was."""
    order = account.choices.get("date_order")
    return options.model_copy(update={"date_order": order.value}) if order else options


def _read_times(
    cells: pd.Series, headings: list[str], options: Options, account: Account
) -> times.Times:
    broken_cells.refuse_broken(cells, str(cells.name))
    try:
        return times.read_times(cells, headings, options, account)
    except InputError as error:
        if error.code not in _QUOTING_ERRORS:
            raise
    # Outside the handler, so that the error with the cell is not kept as this one's context.
    raise _no_dates(str(cells.name))


def _no_dates(name: str) -> InputError:
    return InputError(
        "None of the rows chosen has a date with a year, or a day number, in {name!r}.",
        code="line_list_without_dates",
        name=name,
    )


def _labels(name: str, cells: pd.Series) -> list[str]:
    """A column's labels if patients share them, and none if they could tell who someone is."""
    most = min(_MOST_LABELS, ((cells != "").sum() + 1) / 2)
    spellings: dict[str, str] = {}
    # The commonest spelling of a label stands for the others.
    for label in map(str, cells.value_counts().index):
        spellings.setdefault(words.label_key(label), label)
        if len(spellings) - ("" in spellings) > most:
            return []
    is_personal = words.says(name, "identifier", "birth") and not words.says(name, "place")
    return [] if is_personal else sorted(label or BLANK for label in spellings.values())


def _kept(body: pd.DataFrame, options: Options, account: Account) -> pd.Series:
    """The rows that `where` and `place` leave."""
    topics = ("place", "sex", "classification", "outcome")
    for name in sorted(body, key=lambda name: not words.says(name, *topics))[:_MOST_FILTERS]:
        labels = _labels(name, body[name])
        if len(labels) > 1 and not columns.holds_dates(name, body[name]):
            account.settle(f"where.{name}", ADD_UP, [*labels, ADD_UP])
    is_kept = pd.Series(True, index=body.index)
    for column, wanted in options.where.items():
        name = columns.column_named(column, list(body.columns), "where")
        cells, labels = body[name], _labels(name, body[name])
        account.settle(f"where.{name}", selection.as_offered(wanted, labels), [*labels, ADD_UP])
        if wanted == ADD_UP:
            continue
        broken_cells.refuse_broken(cells, name)
        matches = cells == "" if wanted == BLANK else selection.matching(wanted, cells)
        if not matches.any():
            if labels:
                raise unknown("label", wanted, labels, f"where {quote(name)}")
            raise InputError(
                "No row has the label asked for in {name!r}.", code="line_list_label", name=name
            )
        is_kept &= matches
    if options.place not in (None, ADD_UP):
        is_kept &= _in_place(body, str(options.place), account)
    if not is_kept.all():
        account.notes.append(f"{is_kept.sum():,} of the {len(body):,} rows were chosen.")
    return is_kept


def _in_place(body: pd.DataFrame, place: str, account: Account) -> pd.Series:
    headed = [name for name in body if words.says(name, "place")]
    known = list(dict.fromkeys(p for n in headed for p in _labels(n, body[n]) if p != BLANK))
    place = selection.full_name(place, known)
    for names in (headed, list(body.columns)):
        found = {name: selection.matching(place, body[name]) for name in names}
        name = max(found, key=lambda name: found[name].sum(), default=None)
        if name is not None and found[name].any():
            broken_cells.refuse_broken(body[name], name)
            account.taken["place"] = [name]
            account.settle("place", selection.as_offered(place, known), [*known, ADD_UP])
            account.notes.append(f"The place was looked up in {quote(name)}.")
            return found[name]
    if headed:
        selection.ask_for_place(place, [*known, ADD_UP], account)
    account.notes.append(f"The file names no place, so all of it was taken as {quote(place)}.")
    return pd.Series(True, index=body.index)


def _check_definitions(rows: pd.DataFrame, options: Options, account: Account) -> None:
    """Asks if some rows say that they are no cases, and notes it if definitions are mixed."""
    settled = set(map(words.key, options.where))
    for name in rows:
        if words.key(name) in settled or not words.says(name, "classification", "confirmed"):
            continue
        labels = _labels(name, rows[name])
        given = [label for label in labels if label != BLANK]
        # "No" denies the illness under "Ill", but not under "Vaccination status".
        is_about_illness = not words.meaning(name).rest
        denials = [
            label
            for label in given
            if words.says_only(label, "no_case")
            and (is_about_illness or not words.says_only(label, "no"))
        ]
        if denials and len(given) > 1:
            question = f"Some rows may be no cases, by {quote(name)}. Which should be counted?"
            account.ask(f"where.{name}", question, [*labels, ADD_UP])
        if len(given) > 1 and any(words.says(label, "probable", "suspected") for label in given):
            account.notes.append(f"Rows of every case definition in {quote(name)} were counted.")


def _note_undated(when: pd.Series, is_blank: pd.Series, source: str, account: Account) -> None:
    undated = when.isna()
    account.notes.append(
        f"Each row was counted as one patient. {undated.sum():,} of the {len(when):,} rows had no "
        f"date in {quote(source)}" + (", and were left out." if undated.any() else ".")
    )
    if (unreadable := undated & ~is_blank).any():
        account.notes.append(
            f"{columns.line_list(when.index[unreadable])}: the date could not be read."
        )


def _note_repeats(rows: pd.DataFrame, account: Account) -> None:
    name = next((name for name in rows if patients.identifies(name, rows[name])), None)
    if name and (repeats := rows[name][rows[name] != ""].duplicated().sum()):
        account.notes.append(
            f"{repeats:,} row(s) repeat an earlier {quote(name)}. Each of them was counted."
        )


def _every_time(found: list[pd.Series], timing: times.Times, source: str) -> pd.Index:
    """The times that have rows, and those between them, on which there were no cases."""
    if found[0].empty:
        raise _no_dates(source)
    present = pd.Index(pd.concat(found).unique()).sort_values()
    first, last = present[0], present[-1]
    if isinstance(present, pd.DatetimeIndex):
        is_weekly = words.says(source, "week") and present.day_of_week.nunique() == 1
        step = "MS" if timing.period == "month" else "7D" if timing.period or is_weekly else "D"
        if words.says_only(source, "year"):
            step = "YE"
        return present.union(pd.date_range(first, last, freq=step, unit="s"))
    length = units.DAYS_IN[timing.unit or "day"]
    steps = range(round(first / length), round(last / length) + 1)[:_MOST_STEPS]
    between = pd.Index([float(round(step * length)) for step in steps])
    return between if present.isin(between).all() else present
