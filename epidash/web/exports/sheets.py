"""Writes tables as the sheets of an XLSX file. Users' text stays text, whatever it starts with."""

import contextlib
import io
import math
import tempfile
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import xlsxwriter

from epidash.progress import pause
from epidash.web.turns import is_in_request

_OPTIONS = {
    "strings_to_formulas": False,
    "strings_to_urls": False,
    "default_date_format": "yyyy-mm-dd",
}

#: Text, numbers and dates. None is an empty cell.
SheetRow = Sequence[object]


class Sheet(NamedTuple):
    name: str
    headings: Sequence[str]
    rows: Iterable[SheetRow]
    #: In characters.
    column_width: int


def write_xlsx(sheets: Iterable[Sheet]) -> bytes:
    """Gives the content of a file with these sheets."""
    stream = io.BytesIO()
    # A job may have millions of cells, so it writes each row to a temporary file at once.
    with contextlib.ExitStack() as stack:
        place: dict[str, object] = {"in_memory": True}
        if not is_in_request():
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            place = {"constant_memory": True, "tmpdir": folder}
        book = xlsxwriter.Workbook(stream, _OPTIONS | place)
        for sheet in sheets:
            _add_sheet(book, sheet)
        book.close()
    return stream.getvalue()


def _add_sheet(book: xlsxwriter.Workbook, sheet: Sheet) -> None:
    worksheet = book.add_worksheet(sheet.name)
    # write() reads "{=…}" as an array formula even with strings_to_formulas off.
    worksheet.add_write_handler(str, lambda target, *cell: target.write_string(*cell))
    heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
    worksheet.write_row(0, 0, sheet.headings, heading)
    worksheet.freeze_panes(1, 0)
    worksheet.set_column(0, len(sheet.headings) - 1, sheet.column_width)
    for number, row in enumerate(sheet.rows, 1):
        pause()
        worksheet.write_row(number, 0, [_cell(value) for value in row])


def _cell(value: object) -> object:
    """Replaces infinity and NaN, which a spreadsheet cannot hold."""
    if isinstance(value, float) and not math.isfinite(value):
        return "infinite" if math.isinf(value) else None
    return value
