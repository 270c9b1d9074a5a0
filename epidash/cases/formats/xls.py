"""XLS workbooks, as Excel saved them until 2003."""

import datetime as dt
import io
import struct
from collections.abc import Iterator

import xlrd
from xlrd.compdoc import CompDoc

from epidash.cases.formats.sheet import Formula, Sheet, as_text, locked, raised

SIGNATURE = b"\xd0\xcf\x11\xe0"
# The numbers of the records that list a sheet, hold a formula, and begin and end a part.
_SHEET, _FORMULA, _BEGIN, _END = 0x85, 0x06, 0x809, 0x0A
_PASSWORD = 0x2F
_SUPERSCRIPT = 1


class XlsBook:
    def __init__(self, content: bytes) -> None:
        # xlrd prints its remarks, which may quote cells, unless it is given a place for them.
        remarks = io.StringIO()
        document = CompDoc(content, logfile=remarks, ignore_workbook_corruption=True)
        self._stream = document.get_named_stream("Workbook") or document.get_named_stream("Book")
        if not self._stream or any(kind == _PASSWORD for kind, _ in self._records(0)):
            raise locked()
        self._book = xlrd.open_workbook(
            file_contents=self._stream,
            logfile=remarks,
            on_demand=True,
            ragged_rows=True,
            formatting_info=True,
        )
        listed = (
            struct.unpack_from("<IBB", data) for kind, data in self._records(0) if kind == _SHEET
        )
        # Charts and macros are listed as sheets too, but xlrd leaves them out.
        tables = [(start, hidden) for start, hidden, kind in listed if kind == 0]
        by_name = dict(zip(self._book.sheet_names(), tables, strict=True))
        self.sheets: dict[str, bool] = {name: not hidden for name, (_, hidden) in by_name.items()}
        self._starts = {name: start for name, (start, _) in by_name.items()}

    def read(self, name: str) -> Sheet:
        source, sheet, formulas = self._book.sheet_by_name(name), Sheet(), []
        calculated = {
            struct.unpack_from("<HH", data)
            for kind, data in self._records(self._starts[name])
            if kind == _FORMULA
        }
        for row in range(source.nrows):
            for column, kind in enumerate(source.row_types(row)):
                if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    continue
                if kind == xlrd.XL_CELL_ERROR:
                    error = xlrd.error_text_from_code.get(source.cell_value(row, column), "")
                    sheet.add_error(row, column, error)
                    continue
                text = as_text(self._value(source, row, column))
                if (row, column) in calculated:
                    # A program that cannot calculate stores empty text.
                    formulas.append(Formula(row, column, text, is_doubtful=not text))
                else:
                    sheet.add(row, column, text)
        sheet.add_formulas(formulas)
        self._book.unload_sheet(name)
        return sheet

    def _value(self, source: xlrd.sheet.Sheet, row: int, column: int) -> object:
        kind, value = source.cell_type(row, column), source.cell_value(row, column)
        if kind == xlrd.XL_CELL_BOOLEAN:
            return bool(value)
        if kind == xlrd.XL_CELL_DATE:
            return self._moment(value)
        if runs := source.rich_text_runlist_map.get((row, column)):
            start, font = runs[-1]
            if self._book.font_list[font].escapement == _SUPERSCRIPT:
                return value[:start] + raised(value[start:])
        return value

    def _moment(self, serial: float) -> dt.date | dt.time | float:
        try:
            moment: dt.datetime = xlrd.xldate_as_datetime(serial, self._book.datemode)
        except (OverflowError, ValueError):
            return serial
        if 0 <= serial < 1:
            return moment.time()
        return moment if serial % 1 else moment.date()

    def _records(self, position: int) -> Iterator[tuple[int, bytes]]:
        """The records of the part that begins here. xlrd does not say which cells are formulas."""
        depth = 0
        while position + 4 <= len(self._stream):
            kind, length = struct.unpack_from("<HH", self._stream, position)
            yield kind, self._stream[position + 4 : position + 4 + length]
            position += 4 + length
            depth += (kind == _BEGIN) - (kind == _END)
            if depth <= 0:
                return
