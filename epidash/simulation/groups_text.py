"""Reads groups that were pasted as a table: a row for each, with its label, share and contacts."""

import csv
import io
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from epidash.errors import InputError
from epidash.simulation.ages_format import MAX_BANDS

_MAX_LETTERS = 50_000
_MAX_LABEL = 120
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]{1,3})?")
_HEAD_COUNT = re.compile(r"[1-9][0-9]{0,2}(?:([.,' ’])[0-9]{3}(?:\1[0-9]{3})*)?|[0-9]{1,15}")
_Row = list[str]


class PastedGroups(NamedTuple):
    labels: list[str]
    #: None if the table has only contacts, for the bands that there are already.
    shares: list[float] | None
    contacts: list[list[float]]


def read_groups(text: str, present: Sequence[str] = ()) -> PastedGroups:
    """Reads the table. Headings and labels may be missing, and so may the `present` bands' shares.

    Without headings that repeat the labels, the share comes before the contacts.
    """
    headings, rows = _table(text)
    headings, rows = _labels_first(headings, rows)
    count, labels = len(rows), None
    has_empty_corner = bool(headings) and not headings[0] and len(rows[0]) > count
    is_named = any(_is_text(row[0]) for row in rows) or {row[0] for row in rows} <= {*headings}
    if len(rows[0]) == count + 2 or (len(rows[0]) > count and (is_named or has_empty_corner)):
        labels, rows, headings = [row[0] for row in rows], [row[1:] for row in rows], headings[1:]
    if len(rows[0]) not in (count, count + 1):
        raise InputError(
            "The table has {count} rows of groups, so each needs a label, a share and {count} "
            "numbers of contacts. The rows have {found} cells. Leave out any totals and notes.",
            code="groups_shape",
            count=count,
            found=len(rows[0]) + bool(labels),
        )
    names = _checked_labels(labels or headings[-count:], count)
    unmatched = [name for name in names if headings.count(name) != 1]
    if len(unmatched) == 1:
        raise InputError(
            "The row of {group!r} needs one column of contacts with the same heading. If it is "
            "not a group, leave it out.",
            code="groups_shape",
            group=unmatched[0],
        )
    places = list(range(len(rows[0])))
    columns = places[-count:] if unmatched else [headings.index(name) for name in names]
    contacts = [
        [_number(row[column], name) for column in columns]
        for name, row in zip(names, rows, strict=True)
    ]
    if spare := [place for place in places if place not in columns]:
        cells = [row[spare[0]] for row in rows]
        return PastedGroups(names, _shares(cells, names, is_sure=bool(labels)), contacts)
    return _for_present(names, contacts, present, is_named=bool(labels or headings))


def _table(text: str) -> tuple[_Row, list[_Row]]:
    """Gives the headings, if there are any, and rows of one length. Titles and notes are left."""
    rows = [row for row in _cells(text) if sum(map(bool, row)) > 1]
    if not rows:
        raise InputError(
            "There is no table here. Paste a row for each group, with its label, its share and its "
            "contacts.",
            code="groups_missing",
        )
    width = max(map(len, rows))
    filled = [i for i in range(width) if any(i < len(row) and row[i] for row in rows)]
    rows = [_trimmed([row[i] for i in filled if i < len(row)]) for row in rows]
    headings: _Row = []
    while len(rows) > 1 and _is_heading(rows[0], rows[1:]):
        headings = rows.pop(0)
    if not 2 <= len(rows) <= MAX_BANDS:
        raise InputError(
            "The table needs a row for each of 2 to {limit} groups, and has {found}.",
            code="groups_count",
            limit=MAX_BANDS,
            found=len(rows),
        )
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    if odd := next((row for row in rows if len(row) != usual), None):
        raise InputError(
            "The row that starts with {first!r} has {found} cells, but another has {usual}.",
            code="groups_uneven",
            first=odd[0],
            found=len(odd),
            usual=usual,
        )
    # The corner above the labels may have been left out.
    return ([""] * usual + headings)[-usual:] if headings else [], rows


def _labels_first(headings: _Row, rows: list[_Row]) -> tuple[_Row, list[_Row]]:
    """Moves the first column that has no number in it to the front."""
    places = range(len(rows[0]))
    first = next((i for i in places if all(row[i] and _is_text(row[i]) for row in rows)), 0)
    order = sorted(places, key=lambda place: place != first)
    return headings and [headings[i] for i in order], [[row[i] for i in order] for row in rows]


def _cells(text: str) -> list[_Row]:
    if len(text) > _MAX_LETTERS:
        raise InputError(
            "This is too long for a table of at most {limit} groups.",
            code="groups_count",
            limit=MAX_BANDS,
        )
    text = unicodedata.normalize("NFC", re.sub("[\ufeff\u200b\0]", "", text))
    lines = [line for line in text.splitlines() if not re.match(r"# |[-|: ]+$", line)]
    # The first that most lines have wins, so that "a;0,5" and "a 0,5" keep their decimal comma.
    for mark, pattern in (("\t", "\t"), (";", ";"), ("|", r"\|"), (",", r"^(?!.*\d +\d.*\d$).*,")):
        with_digits = [line for line in lines if re.search(r"\d", line)]
        if 2 * sum(bool(re.search(pattern, line)) for line in with_digits) > len(with_digits):
            table = csv.reader(io.StringIO("\n".join(lines)), delimiter=mark, skipinitialspace=True)
            return [[" ".join(cell.split()) for cell in row] for row in table]
    return [[cell.strip('",') for cell in re.findall(r'"[^"]*"|\S+', line)] for line in lines]


def _trimmed(row: _Row) -> _Row:
    return row[: max(index for index, cell in enumerate(row) if cell) + 1]


def _is_heading(row: _Row, below: list[_Row]) -> bool:
    """A row with a mistyped number counts as data, so that it is not dropped."""
    labels = [each[0] for each in below]
    return row[-len(labels) :] == labels or all(_is_text(cell) for cell in row[1:] if cell)


def _is_text(cell: str) -> bool:
    return not (_NUMBER.fullmatch(_bare(cell)) or _HEAD_COUNT.fullmatch(cell))


def _bare(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).rstrip("% ").replace("−", "-")


def _checked_labels(labels: _Row, count: int) -> _Row:
    for label in labels:
        if not label or len(label) > _MAX_LABEL or labels.count(label) > 1:
            raise InputError(
                "The label {label!r} is used twice, or has more than {limit} letters."
                if label
                else "A row has no label. Give each group one.",
                code="ages_labels",
                limit=_MAX_LABEL,
                label=label,
            )
    return labels or [f"Group {number + 1}" for number in range(count)]


def _number(cell: str, group: str) -> float:
    bare = _bare(cell)
    if _NUMBER.fullmatch(bare) and 0 <= (value := float(bare.replace(",", "."))) <= 1e15:
        return value / 100 if cell.endswith("%") else value
    raise InputError(
        "The row of {group!r} has {cell!r}, where it needs a number of 0 or more."
        if cell
        else "The row of {group!r} has an empty cell. Write 0 if there are no contacts.",
        code="groups_not_a_number",
        group=group,
        cell=cell,
    )


def _shares(cells: _Row, groups: _Row, *, is_sure: bool) -> list[float]:
    """Reads shares that add up to 1 or to 100, or head counts, which may have separators."""
    is_count = all(_HEAD_COUNT.fullmatch(cell) for cell in cells)
    if is_count and any(not _NUMBER.fullmatch(cell) for cell in cells):
        sizes = []
    else:
        sizes = [_number(cell, group) for cell, group in zip(cells, groups, strict=True)]
    total = sum(sizes)
    if not any(math.isclose(total, whole, rel_tol=0.011) for whole in (1, 100)):
        # A first column of 1, 2, 3 may as well be the labels.
        is_whole = is_count or all(size.is_integer() for size in sizes)
        if not is_whole or (not is_sure and sizes and max(sizes) < 100):
            raise InputError(
                "The shares ({listed}) add up to {total:g}. They must add up to 1 or to 100, or "
                "be whole numbers of people.",
                code="ages_shares",
                listed="; ".join(cells),
                total=total,
            )
        if is_count:
            sizes = [float(re.sub(r"\D", "", cell)) for cell in cells]
    if 0 in sizes:
        raise InputError(
            "The share of {group!r} is 0. Every group needs some people.",
            code="ages_shares",
            group=groups[sizes.index(0)],
        )
    return sizes


def _for_present(
    names: _Row, contacts: list[list[float]], present: Sequence[str], *, is_named: bool
) -> PastedGroups:
    """Puts contacts that came without shares into the order of the present bands."""
    names = [name.replace("–", "-") if name not in present else name for name in names]
    if len(names) != len(present) or (is_named and set(names) != set(present)):
        raise InputError(
            "The table has the contacts of {count} groups, but not their sizes. Add a column with "
            "each group's share of the population, after its label. Leave out any totals.",
            code="groups_without_shares",
            count=len(names),
        )
    order = [names.index(label) for label in present] if is_named else range(len(names))
    return PastedGroups(list(present), None, [[contacts[i][j] for j in order] for i in order])
