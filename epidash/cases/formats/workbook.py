"""Opens a workbook of any format, and reads the sheet that holds the counts."""

import io
import zipfile

import pandas as pd

from epidash.cases.broken_cells import is_broken
from epidash.cases.choices import Account, Options
from epidash.cases.columns import is_plain_date
from epidash.cases.formats import ods, xls, xlsx
from epidash.cases.formats.sheet import Book, Sheet, locked
from epidash.errors import InputError, unknown

MAX_UNPACKED_BYTES = 100_000_000
_ZIP = b"PK\x03\x04"
_FEWEST_ROWS = 3


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, xls.SIGNATURE))


def read_workbook(content: bytes, options: Options, account: Account) -> pd.DataFrame:
    try:
        sheet = _chosen_sheet(_open(content), options, account)
    except (InputError, MemoryError):
        raise
    except Exception:  # noqa: BLE001 - on a damaged file, the parsers raise errors of every kind.
        raise InputError(
            "This workbook is damaged, or is not an XLSX, XLS or ODS file.", code="workbook_damaged"
        ) from None
    account.notes += sheet.remarks()
    return sheet.grid()


def _open(content: bytes) -> Book:
    if not content.startswith(_ZIP):
        return xls.XlsBook(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    # The declared sizes can be trusted, because zipfile never reads past them.
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            "A workbook may unpack to at most {limit} MB.",
            code="workbook_too_large",
            limit=MAX_UNPACKED_BYTES // 10**6,
        )
    names = archive.namelist()
    if xlsx.INDEX in names:
        return xlsx.XlsxBook(archive)
    if ods.is_locked(archive):
        raise locked()
    if ods.CONTENT in names:
        return ods.OdsBook(archive)
    raise InputError(
        "This archive is not an XLSX or ODS workbook. Unpack it, or save it as XLSX or CSV.",
        code="archive_not_a_workbook",
    )


def _chosen_sheet(book: Book, options: Options, account: Account) -> Sheet:
    names = [name for name, is_visible in book.sheets.items() if is_visible] or list(book.sheets)
    if options.sheet is not None and options.sheet not in book.sheets:
        raise unknown("sheet", options.sheet, names)
    if options.sheet is not None or len(names) == 1:
        name = names[0] if options.sheet is None else options.sheet
        sheet = book.read(name)
    else:
        name, sheet = _sheet_with_numbers(book, names, account)
    if len(names) > 1:
        account.settle("sheet", name, names)
    return sheet


def _sheet_with_numbers(book: Book, names: list[str], account: Account) -> tuple[str, Sheet]:
    found = None
    for name in names:
        if _has_numbers(sheet := book.read(name)):
            if found:
                account.ask("sheet", "Which sheet holds the counts?", names)
            found = name, sheet
    return found or (names[0], book.read(names[0]))


def _has_numbers(sheet: Sheet) -> bool:
    """Whether several rows have a number or a date. The first column may only number the notes."""
    rows = set()
    first_column = min(sheet.columns, default=0)
    for row, column, text in zip(sheet.rows, sheet.columns, sheet.texts, strict=True):
        is_value = text[0].isdigit() or is_broken(text)
        if is_value and (column > first_column or is_plain_date(text)):
            rows.add(row)
            if len(rows) >= _FEWEST_ROWS:
                return True
    return False
