"""XLSX workbooks.

Calamine knows shared text and date formats, but it reads a sheet as a full rectangle and drops
errors. So the filled cells are found here, and calamine gets them packed side by side.
"""

import io
import itertools
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree as ET

import python_calamine

from epidash.cases.broken_cells import UNCALCULATED
from epidash.cases.formats.sheet import Formula, Sheet, as_text, raised

INDEX = "xl/workbook.xml"
_LINKS = "xl/_rels/workbook.xml.rels"
_LONGEST_INDEX = 2_000_000
_PACKED_WIDTH = 1000
_ROW_OR_CELL = re.compile(
    rb"<(?:\w+:)?(?:row(\s[^<>]*|/?)>|c(\s[^<>]*?|)(?:/>|>(.*?)(?:</(?:\w+:)?c>|\Z)))", re.DOTALL
)
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{0,3})([1-9]\d{0,6})["']""")
_TYPE = re.compile(rb"""\st=["'](\w+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^<>]*)?>([^<]*)<")
_RAISED_DIGITS = re.compile(
    rb'(?<=[\d,. ]</t></r><r><rPr>)((?:<[^<>]*/>){0,12}?<vertAlign val="superscript"\s*/>'
    rb"(?:<[^<>]*/>){0,12}</rPr><t(?: [^<>]*)?>)(\d{1,2})(?=</t>)"
)


class _Cell(NamedTuple):
    row: int
    column: int
    #: Without the address.
    attributes: bytes
    content: bytes


class XlsxBook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        book, links = (
            ET.fromstring(archive.open(path).read(_LONGEST_INDEX)) for path in (INDEX, _LINKS)
        )
        paths = {
            link.get("Id"): "xl/" + link.attrib["Target"].lstrip("/").removeprefix("xl/")
            for link in links
        }
        self.sheets: dict[str, bool] = {}
        self._paths: dict[str, str] = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            path = paths.get(next((v for k, v in sheet.items() if k.endswith("}id")), ""))
            if path and "chartsheets/" not in path:
                self.sheets[sheet.attrib["name"]] = sheet.get("state", "visible") == "visible"
                self._paths[sheet.attrib["name"]] = path
        # A program that cannot calculate stores 0, and asks the next one to calculate.
        self._is_uncalculated = any(
            each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr")
        )
        self._archive = archive
        self._entries = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def read(self, name: str) -> Sheet:
        sheet, valued, formulas = Sheet(), [], []
        for cell in _filled_cells(self._part(self._paths[name])):
            if fault := _fault(cell):
                sheet.add_error(cell.row, cell.column, fault)
            else:
                valued.append(cell)
        for cell, value in zip(valued, self._values(name, valued), strict=False):
            if _FORMULA.search(cell.content):
                stored = _VALUE.search(cell.content)
                is_doubtful = self._is_uncalculated and stored is not None and stored[1] == b"0"
                formulas.append(Formula(cell.row, cell.column, as_text(value), is_doubtful))
            else:
                sheet.add(cell.row, cell.column, as_text(value))
        sheet.add_formulas(formulas)
        return sheet

    def _part(self, path: str) -> bytes:
        """A file of the archive, with footnote marks written in raised digits."""
        xml = self._archive.read(self._entries[path.lower()])
        if b"superscript" not in xml:
            return xml
        return _RAISED_DIGITS.sub(lambda found: found[1] + raised(found[2].decode()).encode(), xml)

    def _values(self, name: str, cells: list[_Cell]) -> Iterator[object]:
        """The cells' values in their order. Empty ones at the end may be left out."""
        rows = (
            b"".join(b"<c%b>%b</c>" % cell[2:] for cell in cells[start : start + _PACKED_WIDTH])
            for start in range(0, len(cells), _PACKED_WIDTH)
        )
        xml = b"<worksheet><sheetData><row>%b</row></sheetData></worksheet>"
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            archive.writestr(self._paths[name], xml % b"</row><row>".join(rows))
            for path in ("_rels/.rels", INDEX, _LINKS, "xl/styles.xml", "xl/sharedStrings.xml"):
                if path.lower() in self._entries:
                    archive.writestr(path, self._part(path))
        packed.seek(0)
        book = python_calamine.CalamineWorkbook.from_filelike(packed)
        for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False):
            yield from row
            yield from itertools.repeat("", _PACKED_WIDTH - len(row))


def _filled_cells(xml: bytes) -> Iterator[_Cell]:
    """A row or a cell without an address follows the one before it."""
    row = column = -1
    column_numbers: dict[bytes, int] = {}
    for match in _ROW_OR_CELL.finditer(xml):
        of_row, attributes, content = match.groups()
        address = _ADDRESS.search(attributes if of_row is None else of_row)
        if of_row is not None:
            row, column = int(address[2]) - 1 if address else row + 1, -1
            continue
        if address:
            if address[1] not in column_numbers:
                column_numbers[address[1]] = _column_number(address[1])
            row, column = int(address[2]) - 1, column_numbers[address[1]]
            attributes = attributes.replace(address[0], b"")
        else:
            column += 1
        if content:
            yield _Cell(row, column, attributes, content)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _fault(cell: _Cell) -> str | None:
    """The error that a cell shows, or `UNCALCULATED`."""
    kind = found[1] if (found := _TYPE.search(cell.attributes)) else b"n"
    if kind != b"e" and not _FORMULA.search(cell.content):
        return None
    stored = found[1].strip() if (found := _VALUE.search(cell.content)) else b""
    if kind == b"e" and stored:
        return stored.decode()
    # A formula whose result is empty text has the type "str".
    return None if stored or kind in (b"str", b"inlineStr") else UNCALCULATED
