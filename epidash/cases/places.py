"""Narrows a table to the place that the user wants, whether places are rows or columns."""

import collections

from epidash.cases import nesting, selection, series, words
from epidash.cases.choices import MEASURES, Account, Options
from epidash.cases.layout import Table
from epidash.cases.selection import ADD_UP
from epidash.errors import quote

_KINDS_OF_CASES = ("subset", "probable", "suspected", "test_type", "date")


def one_place(
    table: Table, measures: str | None, options: Options, account: Account
) -> tuple[Table, list[str] | None]:
    """The place's rows, and its columns where places stand in the headings."""
    columns = selection.place_columns(table, measures)
    in_rows = selection.places(table, columns)
    in_headings = series.heading_places(table, measures)
    by_heading = _stand_in_headings(table, columns, in_rows, in_headings)
    known = list(in_headings) if by_heading else in_rows + [ADD_UP] * (len(in_rows) > 1)
    if options.place is None:
        if by_heading:
            is_told = any(getattr(options, measure) for measure in MEASURES)
            if not is_told and (measures or _share_places(in_headings, bool(in_rows))):
                selection.ask_for_place(None, known, account)
        elif any(table.labels[name].nunique() > 1 for name in columns):
            _require_narrowing(table, columns, known, options, account)
        else:
            account.only_place = [str(table.labels[name].iloc[0]) for name in columns]
        return table, None
    place = selection.full_name(options.place, known)
    if place != options.place:
        account.notes.append(f"{quote(options.place)} was taken to mean {quote(place)}.")
    if known:
        account.settle(
            "place", next((p for p in known if words.key(p) == words.key(place)), place), known
        )
    if place == ADD_UP and place in known:
        return table, None
    if rows := selection.in_place(table, place, columns, account):
        return rows, None
    by_name = {name: [name] for name in table.counts}
    for shown, names in (by_name | in_headings).items():
        if words.key(shown) == words.key(place):
            return table, names
    if known:
        selection.ask_for_place(place, known, account)
    account.notes.append(f"The file names no place, so all of it was taken as {quote(place)}.")
    return table, None


def _stand_in_headings(
    table: Table, columns: list[str], in_rows: list[str], in_headings: dict[str, list[str]]
) -> bool:
    if len(in_headings) < 2:
        return False
    meanings = map(words.meaning, series.count_columns(table))
    plain = any(
        not m.rest or (m.measure and words.says_only(m.rest, "week") and len(m.rest) > 2)
        for m in meanings
    )
    if len(in_rows) < 2:
        return not plain
    # A column of places that never tells a date's rows apart is only a remark.
    is_remark = not any(selection.splits(table, name) for name in columns)
    return is_remark and not plain and _share_places(in_headings, has_place=True)


def _require_narrowing(
    table: Table, columns: list[str], known: list[str], options: Options, account: Account
) -> None:
    """Several places are added up only if `where` has said which are meant."""
    selection.ask_for_level(table, options, account)
    levels = [name for name in table.labels if nesting.is_headed_as_level(name)]
    if not set(map(words.key, options.where)) & set(map(words.key, [*columns, *levels])):
        selection.ask_for_place(None, known, account)
    account.settle("place", ADD_UP, known)


def _share_places(in_headings: dict[str, list[str]], has_place: bool) -> bool:
    """Whether the headings' other words are places, not "suspected cases" beside "lab deaths".

    The headings of places are alike in all but the place. `has_place` says that a column names one.
    """
    of_places = [
        names
        for shown, names in in_headings.items()
        if not (words.meaning(names[0]).measure and words.says(shown, *_KINDS_OF_CASES))
    ]
    patterns = collections.Counter(
        (words.meaning(name).measure, words.meaning(name).kind, words.says(name, "count"))
        for names in of_places
        for name in names
        if words.meaning(name).measure != "tests"
    )
    if len(of_places) < 2 or (has_place and not any(measure for measure, _, _ in patterns)):
        return False
    all_alike = max(patterns.values(), default=0) > 1 and len(of_places) > 2
    return all_alike or all(len(names) > 1 for names in of_places)
