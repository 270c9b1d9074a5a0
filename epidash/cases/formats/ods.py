"""OpenDocument spreadsheets.

They write a run of equal cells or rows once, with a count. Runs of empty ones are only counted
here, where the libraries for this format fill them in.
"""

import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree as ET

from epidash.cases.broken_cells import NOT_AVAILABLE, UNCALCULATED, is_broken
from epidash.cases.formats.limits import MAX_CELLS, check_size
from epidash.cases.formats.sheet import Formula, Sheet, as_text, raised

CONTENT = "content.xml"
_MANIFEST = "META-INF/manifest.xml"
_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SPACES = {f"{_TEXT}{name}" for name in ("s", "tab", "line-break")}


class _Run(NamedTuple):
    """Equal cells side by side."""

    columns: range
    text: str
    is_error: bool
    is_formula: bool


def is_locked(archive: zipfile.ZipFile) -> bool:
    return _MANIFEST in archive.namelist() and b"encryption-data" in archive.read(_MANIFEST)


class OdsBook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.sheets: dict[str, bool] = {}
        self._rows: dict[str, list[tuple[range, list[_Run]]]] = {}
        self._hidden_styles: set[str] = set()
        self._raised_styles: set[str] = set()
        self._cells_read = 0
        rows: list[tuple[range, list[_Run]]] = []
        row = 0
        for _, element in ET.iterparse(archive.open(CONTENT)):
            if element.tag == f"{_TABLE}table-row":
                span = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                if runs := list(self._runs(element)):
                    rows.append((span, runs))
                row = span.stop
                element.clear()
            elif element.tag == f"{_TABLE}table":
                name = element.get(f"{_TABLE}name", "")
                self.sheets[name] = element.get(f"{_TABLE}style-name") not in self._hidden_styles
                self._rows[name], rows, row = rows, [], 0
            elif element.tag == f"{_STYLE}style":
                self._note_style(element)

    def read(self, name: str) -> Sheet:
        self._check_size(self._rows[name])
        sheet, formulas = Sheet(), []
        for rows, runs in self._rows[name]:
            for row, column, run in ((r, c, n) for r in rows for n in runs for c in n.columns):
                if run.is_error:
                    sheet.add_error(row, column, run.text)
                elif run.is_formula:
                    formulas.append(Formula(row, column, run.text, is_doubtful=False))
                else:
                    sheet.add(row, column, run.text)
        sheet.add_formulas(formulas)
        return sheet

    def _check_size(self, rows: list[tuple[range, list[_Run]]]) -> None:
        """A few bytes can repeat a value without end, so all sheets share one limit."""
        height = sum(len(span) for span, _ in rows)
        width = max((sum(len(run.columns) for run in runs) for _, runs in rows), default=0)
        check_size(height, width)
        self._cells_read += height * width
        if self._cells_read > MAX_CELLS:
            check_size(self._cells_read // width + 1, width)

    def _note_style(self, style: ET.Element) -> None:
        name = style.get(f"{_STYLE}name", "")
        for properties in style:
            if properties.get(f"{_TABLE}display") == "false":
                self._hidden_styles.add(name)
            position = properties.get(f"{_STYLE}text-position", "0")
            if not position.startswith(("0", "-", "sub")):
                self._raised_styles.add(name)

    def _runs(self, row: ET.Element) -> Iterator[_Run]:
        column = 0
        for cell in row:
            span = range(column, column + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
            column = span.stop
            # A merged cell covers others, whose values nobody sees.
            if cell.tag != f"{_TABLE}table-cell":
                continue
            is_formula = f"{_TABLE}formula" in cell.attrib
            shown = "\n".join(map(self._shown, cell.iterfind(f"{_TEXT}p"))).strip()
            is_error = cell.get(_CALC_TYPE) == "error" or is_broken(shown) or shown == NOT_AVAILABLE
            text = shown if is_error else as_text(_value(cell, shown))
            has_result = text or len(cell) or cell.get(f"{_OFFICE}value-type") == "string"
            if is_formula and not has_result:
                yield _Run(span, UNCALCULATED, is_error=True, is_formula=True)
            elif text:
                yield _Run(span, text, is_error, is_formula)

    def _shown(self, element: ET.Element) -> str:
        if element.tag in _SPACES:
            return " "
        inner = "".join(self._shown(child) + (child.tail or "") for child in element)
        text = (element.text or "") + inner
        return raised(text) if element.get(f"{_TEXT}style-name") in self._raised_styles else text


def _value(cell: ET.Element, shown: str) -> object:
    match cell.get(f"{_OFFICE}value-type"):
        case "float" | "percentage" | "currency" if number := cell.get(f"{_OFFICE}value"):
            return float(number)
        case "date":
            return cell.get(f"{_OFFICE}date-value", shown).removesuffix("T00:00:00")
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value") == "true"
    return shown or cell.get(f"{_OFFICE}string-value", "")
