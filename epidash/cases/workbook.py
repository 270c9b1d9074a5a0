"""What a sheet's values do not show: formulas saved without results, and raised footnote marks."""

import io
import re
import zipfile
from xml.etree import ElementTree as ET

import pandas as pd

from epidash.cases.choices import Account
from epidash.cases.numbers import UNCALCULATED
from epidash.errors import InputError

# A formula whose result is empty text has the type "str".
_BARE_FORMULA = re.compile(
    rb'<c (?![^<>]{0,99}t="str")[^<>]{0,99}?\br="([A-Z]{1,3})([1-9]\d{0,6})"[^<>]{0,99}>\s*'
    rb"<f\b[^<>]*(?:/>|>[^<]*</f>)\s*(?:<v\s*/>|<v></v>)?\s*</c>"
)
_RAISED_DIGITS = re.compile(
    rb'>([\d,. ]{1,20})</t></r><r><rPr>(?:<[^<>]*/>){0,12}?<vertAlign val="superscript"\s*/>'
    rb"(?:<[^<>]*/>){0,12}</rPr><t>(\d{1,2})</t>"
)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_LONGEST_INDEX = 2_000_000
_STRINGS = "xl/sharedStrings.xml"
_REMEDY = "Open the workbook in a spreadsheet program and save it again."


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def restored(
    rows: list[list[object]], content: bytes, sheet: str, account: Account
) -> list[list[object]]:
    """The rows, with `UNCALCULATED` for such formulas and with footnote marks raised again."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        xml = _sheet_xml(archive, sheet)
        strings = archive.read(_STRINGS) if _STRINGS in archive.namelist() else b""
    marked: dict[object, str] = {
        (count + mark).decode(): count.decode() + mark.decode().translate(_RAISED)
        for text in (xml, strings)
        if b"superscript" in text
        for count, mark in _RAISED_DIGITS.findall(text)
    }
    if marked:
        rows = [[marked.get(cell, cell) for cell in row] for row in rows]
    formulas = _BARE_FORMULA.findall(xml) if b"<f" in xml else []
    if not formulas:
        return rows
    account.notes.append(
        f"{len(formulas):,} formula(s), as in {b''.join(formulas[0]).decode()}, were saved "
        f"without results and could not be read. {_REMEDY}"
    )
    cells = [(int(row) - 1, column_number(letters) - 1) for letters, row in formulas]
    width = max(*(column + 1 for _, column in cells), *map(len, rows), 1)
    rows += [[] for _ in range(len(rows), max(cells)[0] + 1)]
    rows = [row + [""] * (width - len(row)) for row in rows]
    for row, column in cells:
        rows[row][column] = UNCALCULATED
    return rows


def _sheet_xml(archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        book, links = (
            ET.fromstring(archive.open(path).read(_LONGEST_INDEX))
            for path in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        )
        sheet = next(s for s in book.iterfind(".//{*}sheet") if s.get("name") == name)
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
        return archive.read("xl/" + target.lstrip("/").removeprefix("xl/"))
    except (KeyError, StopIteration, ET.ParseError):
        return b""


def refuse_uncalculated(cells: pd.Series, name: str) -> None:
    if len(lines := cells.index[cells == UNCALCULATED]):
        raise InputError(
            "Line {line}: {name!r} has a formula that was saved without its result. {remedy}",
            code="formula_without_result",
            line=lines[0],
            name=name,
            remedy=_REMEDY,
        )
