"""Text whose cells are parted by commas, semicolons, tabs, bars or spaces."""

import collections
import csv
import io
import itertools
import re

import numpy as np
import pandas as pd

from epidash.cases.broken_cells import NOT_AVAILABLE, is_broken
from epidash.cases.choices import Account
from epidash.cases.columns import is_plain_date, line_list
from epidash.cases.formats.limits import check_size
from epidash.cases.numbers import is_number
from epidash.errors import InputError

# Commas and spaces also stand inside numbers and dates, so they must do clearly better.
SEPARATORS = {"\t": 1.0, ";": 1.0, "|": 1.0, ",": 0.85, "،": 0.85, " ": 0.4}
_SAMPLE_LINES, _SAMPLE_LETTERS = 200, 1_000_000
_JUDGED_ROWS, _JUDGED_CELLS = 12, 20
_UNSPLIT_HEADING = 0.7
_MOST_TITLES = 5
_DECLARATION = re.compile(r'"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)
# A spreadsheet program puts quotes around a comment that holds the separator.
_COMMENT = re.compile(r' *"?#')


def read_delimited(text: str, account: Account) -> pd.DataFrame:
    check_size(text.count("\n"), 1)
    declared = _DECLARATION.match(text)
    lines = (text[declared.end() - 1 :] if declared else text).split("\n")
    marked = _marked_lines(lines) if "#" in text else []
    sample = _sample(lines, set(marked)) or _sample(lines, set())
    if not sample:
        return pd.DataFrame()
    separator = declared[1] if declared else max(SEPARATORS, key=lambda s: _merit(sample, s))
    titles = _take_comments(lines, marked, sample, separator, account) if marked else {}
    cells = _split(lines, separator)
    for row, title in titles.items():
        cells[row, 0] = title
    return pd.DataFrame(cells, dtype=object)


def _sample(lines: list[str], left_out: set[int]) -> list[str]:
    filled = (line for row, line in enumerate(lines) if line.strip() and row not in left_out)
    opening = "\n".join(itertools.islice(filled, _SAMPLE_LINES))[:_SAMPLE_LETTERS]
    return opening.split("\n") if opening else []


def _rows(lines: list[str], separator: str) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return []


def _merit(lines: list[str], separator: str) -> float:
    """How well a separator makes a table of the lines.

    A mark inside a text column can split every row evenly too. But it frees no dates and no
    numbers, and it does not split the headings.
    """
    rows = _rows(lines, separator)
    widths = collections.Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0
    regularity = (max(widths.values()) + widths.total()) / len(rows)
    split = [row for row in rows if len(row) > 1]
    judged = [
        [cell.strip() for cell in row[:_JUDGED_CELLS]]
        for row in split[:: len(split) // _JUDGED_ROWS + 1]
    ]
    values = sum(any(map(is_number, row)) + any(map(is_plain_date, row)) for row in judged)
    first = next(index for index, row in enumerate(rows) if len(row) > 1)
    lacks_heading = first > 0 and _has_value(rows[first])
    weight = SEPARATORS[separator] * (_UNSPLIT_HEADING if lacks_heading else 1)
    return weight * regularity * (1 + values / len(judged))


def _has_value(cells: list[str]) -> bool:
    return any(is_number(cell.strip()) or is_plain_date(cell.strip()) for cell in cells)


def _marked_lines(lines: list[str]) -> list[int]:
    """The lines that begin with #, other than inside a quoted cell."""
    marked, is_quoted = [], False
    for row, line in enumerate(lines):
        is_odd = line.count('"') % 2 == 1
        if not is_quoted and _COMMENT.match(line) and not (is_odd and line.startswith('"')):
            marked.append(row)
        elif is_odd:
            is_quoted = not is_quoted
    return marked


def _take_comments(
    lines: list[str], marked: list[int], sample: list[str], separator: str, account: Account
) -> dict[int, str]:
    """Empties the comments' lines. Gives those that open the file, which serve as its title."""
    widths = collections.Counter(map(len, _rows(sample, separator)))
    width = max(widths, key=widths.__getitem__, default=0)
    cells = {row: (_rows([lines[row]], separator) or [[""]])[0] for row in marked}
    # Rows may be numbered "#1", "#2", or begin with a spreadsheet's error.
    numbered = {row for row in marked if re.fullmatch(r"#[\w-]+", cells[row][0])}
    is_numbered = 2 * len(numbered) > sum(map(bool, lines))
    comments = [
        row
        for row in marked
        if not (is_numbered and row in numbered)
        and not (is_broken(cells[row][0]) or cells[row][0] == NOT_AVAILABLE)
    ]
    skipped = set(comments)
    start = next((r for r, line in enumerate(lines) if line.strip() and r not in skipped), 0)
    above = [row for row in comments if row < start]
    # The headings may be a comment themselves, with a rule drawn under them.
    worded = [row for row in above if re.search(r"\w", lines[row])]
    if worded and _has_value((_rows([lines[start]], separator) or [[]])[0]):
        heading = worded[-1]
        bare = re.sub(r"^ *#+ *", "", lines[heading])
        # "#" can also be a heading of its own, over the rows' numbers.
        for line in (lines[heading],) if bare.startswith(separator) else (bare, lines[heading]):
            if [len(row) for row in _rows([line], separator)] == [width]:
                lines[heading] = line
                comments.remove(heading)
                above = [row for row in above if row < heading]
                break
    titles = {row: lines[row].strip(f' "{separator}') for row in above[:_MOST_TITLES]}
    for row in comments:
        lines[row] = ""
    if others := [row + 1 for row in comments if row not in titles]:
        account.notes.append(f"{line_list(pd.Index(others))} skipped as comments.")
    return titles


def _split(lines: list[str], separator: str) -> np.ndarray:
    """The trimmed cells of the lines."""
    if not separator.isascii():
        lines, separator = [line.replace(separator, "\t") for line in lines], "\t"
    width = max(line.count(separator) for line in lines) + 1
    check_size(len(lines), width)
    try:
        grid = pd.read_csv(
            io.StringIO("\n".join(lines)),
            sep=separator,
            header=None,
            names=range(width),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
    except ValueError as error:
        raise InputError(
            "The table cannot be split into cells: {reason}",
            code="cells_not_split",
            reason=str(error).strip(),
        ) from None
    if not isinstance(grid.index, pd.RangeIndex):
        raise InputError(
            "The first row opens a quotation mark that it does not close.",
            code="open_quote_in_headings",
        )
    cells: np.ndarray = np.frompyfunc(str.strip, 1, 1)(grid.to_numpy())
    if len(grid) < len(lines) - 1:
        _refuse_open_quotes(cells, separator)
    return cells


def _refuse_open_quotes(cells: np.ndarray, separator: str) -> None:
    """A stray quotation mark swallows the rows up to the next one."""
    mark = re.escape(separator)
    swallowed_row = re.compile(rf"(\n|\n[^\n]{{0,200}}{mark})\d+[-/.]\d+[-/.]\d+{mark}")
    for cell in filter(swallowed_row.search, pd.unique(cells.ravel())):
        raise InputError(
            "Line {line} opens a quotation mark that it does not close.",
            code="open_quote",
            line=int((cells == cell).any(axis=1).argmax()) + 1,
        )
