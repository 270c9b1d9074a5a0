"""Counts as people write them."""

import itertools
import math
import re
import unicodedata

import pandas as pd

from epidash.cases.broken_cells import is_broken
from epidash.cases.choices import Account, Options
from epidash.errors import InputError, quote

_MISSING = {"", "na", "n/a", "nan", "null", "none", "nd", "n.d.", "n.a.", "#n/a", "н/д", "нет", "?"}
# Statistical packages write these for a missing value.
_MISSING |= {"-999", "-9999", "-99999"}
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)(e[-+]?\d+)?")
_WITHHELD = re.compile(r"[<≤]=? ?\d\d?")
_SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "٫": ".", "٬": "", "'": "", "’": ""})
# Lakhs and crores are grouped in twos.
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}([{mark}]\d{{2,3}})*[{mark}]\d{{3}}") for mark in ".,"
}
#: Raised, lowered and circled signs, which normalising would turn into plain digits.
FOOTNOTE_MARK = re.compile("[¹²³⁰-₎ᵃ-ᵛ①-⒛]")
_NEAR, _MOST_DIGITS = 10, 300
_OTHER_MARK = {".": ",", ",": "."}


def ascii_digits(text: str) -> str:
    """Persian, Arabic and other digits as 0 to 9."""
    if text.isascii():
        return text
    plain = unicodedata.normalize("NFKC", FOOTNOTE_MARK.sub("", text))
    return "".join(str(unicodedata.digit(c)) if c.isdecimal() else c for c in plain)


def _bare(cell: str) -> str:
    if cell.isascii() and cell.isdigit():
        return cell
    text = ascii_digits(cell).translate(_SIGNS).lower().removeprefix("=").strip('"*† ')
    return re.sub(r"(?<=\d) (?=\d{3}(?!\d))", "", text)


def is_missing(cell: str) -> bool:
    if cell.isdecimal():
        return False
    is_blank = _bare(cell).strip("-.…") in _MISSING or cell.lower() in _MISSING
    return is_blank or is_broken(cell) or bool(_WITHHELD.fullmatch(cell))


def is_number(cell: str) -> bool:
    if cell.isdecimal() and len(cell) < _MOST_DIGITS:
        return True
    bare = _bare(cell)
    return bool(_NUMBER.fullmatch(bare)) and any(_value(bare, mark) is not None for mark in ".,")


def _value(bare: str, decimal: str) -> float | None:
    if "e" in bare:
        decimal = "," if "," in bare else "."
    whole, _, fraction = bare.partition(decimal)
    grouping = _OTHER_MARK[decimal]
    if grouping in whole and not _GROUPED[grouping].fullmatch(whole):
        return None
    try:
        value = float(whole.replace(grouping, "") + ("." + fraction if fraction else ""))
    except ValueError:
        return None
    return value if math.isfinite(value) and _NUMBER.fullmatch(bare) else None


def rough_numbers(cells: pd.Series) -> pd.Series:
    """For comparing sizes before a column is chosen: asks nothing, and 0 where unreadable."""

    def size(cell: str) -> float:
        readings = (_value(_bare(cell), mark) or 0.0 for mark in ".,")
        return max(readings, key=abs)

    return cells.map({cell: size(cell) for cell in cells.unique()}).astype(float)


def read_numbers(cells: pd.Series, name: str, options: Options, account: Account) -> pd.Series:
    """A column of counts, indexed by line. An empty cell is NaN, never 0."""
    bare = {cell: _bare(cell) for cell in cells.unique() if not is_missing(cell)}
    if withheld := next(filter(_WITHHELD.fullmatch, cells.unique()), None):
        account.notes.append(f"Counts such as {quote(withheld)} in {quote(name)} were left empty.")
    worded = [cell for cell in cells.unique() if cell.strip() and cell not in bare]
    if worded and not withheld and not any(map(is_broken, worded)):
        line = cells.index[cells == worded[0]][0]
        account.notes.append(
            f"{cells.isin(worded).sum():,} cell(s) in {quote(name)} hold no count and were left "
            f"empty, such as {quote(worded[0])} on line {line}."
        )
    if marked := next(filter(FOOTNOTE_MARK.search, bare), None):
        account.notes.append(
            f"Footnote marks in {quote(name)}, as in {quote(marked)}, were ignored."
        )
    decimal = options.decimal or _decimal_mark(list(bare.values()), name, account)
    if options.decimal:
        account.settle("decimal", decimal, ".,")
    values = {cell: _value(text, decimal) for cell, text in bare.items()}
    for cell, value in values.items():
        if value is None:
            raise InputError(
                "Line {line}: {cell!r} in {name!r} is not a number. "
                "Correct it, or leave the cell empty.",
                code="cell_not_a_number",
                line=cells.index[cells == cell][0],
                cell=cell,
                name=name,
            )
    return cells.map(values).astype(float)


def _decimal_mark(texts: list[str], name: str, account: Account) -> str:
    marked: list[str] = []
    plain: list[str] = []
    for text in texts:
        if "e" not in text and _NUMBER.fullmatch(text):
            (plain if text.lstrip("-+").isdigit() else marked).append(text)
    readable = {mark: sum(_value(text, mark) is not None for text in marked) for mark in ".,"}
    if not marked or readable["."] != readable[","]:
        return max(readable, key=readable.__getitem__)
    # All like 1,234. Counts are whole, so that is a thousand, unless others go ungrouped.
    grouping = "," if "," in marked[0] else "."
    ungrouped = any(len(text.lstrip("-+")) > 3 for text in plain)
    if (ungrouped and not _fit_as_thousands(texts, grouping)) or (grouping == "." and not plain):
        question = f"{quote(marked[0])} in {quote(name)} is ambiguous. Which mark is decimal?"
        account.ask("decimal", question, ".,")
    account.settle("decimal", _OTHER_MARK[grouping], ".,")
    return _OTHER_MARK[grouping]


def _fit_as_thousands(texts: list[str], grouping: str) -> bool:
    """Whether each 23,200 is near the plain numbers beside it, as 23.2 would not be."""
    sizes = [(grouping in text, _value(text, _OTHER_MARK[grouping])) for text in texts]
    ratios = [
        abs(before / after)
        for (was_marked, before), (is_marked, after) in itertools.pairwise(sizes)
        if was_marked != is_marked and before and after
    ]
    return bool(ratios) and all(1 / _NEAR < ratio < _NEAR for ratio in ratios)
