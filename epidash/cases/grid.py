"""From a file's bytes to a grid of text cells, whatever saved it."""

import collections
import csv
import datetime as dt
import io
import re
import zipfile
import zlib

import charset_normalizer
import pandas as pd
import python_calamine

from epidash.cases import words
from epidash.cases.choices import Account, Options
from epidash.errors import InputError, quote, unknown

MAX_BYTES = 20_000_000
MAX_ROWS = 1_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 20_000

_TITLE_ROWS = 20
_SAMPLE_LINES = 200
_SEPARATORS = ("\t", ";", "|", ",", "،", " ")
_CODE_PAGES = (
    *("cp1252", "cp1251", "cp1256", "cp1250", "cp1254", "cp1253", "koi8_r", "cp866", "cp850"),
    *("mac_roman", "gb18030", "cp932", "cp949", "big5"),
)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\x1a]")
_CELL_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,7})([0-9]{1,12})["']""")


def read_grid(content: bytes, options: Options, account: Account) -> pd.DataFrame:
    """Trimmed text cells, indexed by line number, without empty rows or columns."""
    if len(content) > MAX_BYTES:
        raise InputError(f"A case file may be at most {MAX_BYTES // 10**6} MB.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old or password-protected workbook. Save it as XLSX or CSV.")
    if content.startswith(b"PK\x03\x04"):
        grid = _workbook_grid(content, options, account)
    else:
        grid = _text_grid(_decode(content, options, account))
    grid.index += 1
    filled = grid.to_numpy() != ""
    grid = grid.loc[filled.any(axis=1), filled.any(axis=0)]
    if grid.empty:
        raise InputError("The file is empty.")
    return grid.set_axis(range(grid.shape[1]), axis=1)


def _check_size(rows: int, columns: int) -> None:
    # The heading and a title do not count against the limit.
    if rows > MAX_ROWS + _TITLE_ROWS:
        raise InputError(f"A case file may have at most {MAX_ROWS:,} rows, not {rows:,}.")
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"A case file may have at most {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells; "
            f"this one spans {rows:,} rows and {columns:,} columns."
        )


def _decode(content: bytes, options: Options, account: Account) -> str:
    head = content[:4000]
    if options.encoding:
        encoding = options.encoding
    elif content.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        encoding = "utf-32"
    elif content.startswith((b"\xff\xfe", b"\xfe\xff")):
        encoding = "utf-16"
    elif head.count(0) > len(head) / 8:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    else:
        encoding = _utf8_or_code_page(content, options.place)
    if options.encoding or encoding in _CODE_PAGES:
        account.settle("encoding", encoding, dict.fromkeys(["utf-8", *_CODE_PAGES, encoding]))
    try:
        text = content.decode(encoding)
    except (LookupError, ValueError):
        raise InputError(f"The file is not text in the encoding {quote(encoding)}.") from None
    if (
        "\0" in text
        or text.startswith("%PDF")
        or re.match(r"\s*(<[!?a-z]|[\[{]\s*[\[{\"])", text[:200])
    ):
        raise InputError("This is not a table. Use a CSV, TSV or XLSX file, or paste the cells.")
    return _INVISIBLE.sub("", text).replace("\r\n", "\n").replace("\r", "\n")


def _utf8_or_code_page(content: bytes, place: str | None) -> str:
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        pass
    else:
        return "utf-8"
    foreign = b"\n".join(
        re.findall(rb"[^\r\n,;\t]{0,40}[\x80-\xff][^\r\n,;\t]{0,40}", content[:200_000])[:500]
    )

    def known_words(encoding: str) -> int:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            return -1
        cells = set(foreign.decode(encoding, errors="ignore").splitlines())
        topics = ("cases", "deaths", "date", "place", "new", "cumulative", "day")
        has_place = bool(place and not place.isascii() and place in text)
        return sum(words.says(cell, *topics) for cell in cells) + 10 * has_place

    # A few short headings give statistics little to go on, so words that we know decide first.
    scores = {encoding: known_words(encoding) for encoding in _CODE_PAGES}
    best = [encoding for encoding, score in scores.items() if score == max(scores.values())]
    mostly_ascii = sum(byte > 127 for byte in foreign) < len(foreign) / 3
    if len(best) == 1 or (mostly_ascii and "cp1252" in best):
        return best[0]
    guess = charset_normalizer.from_bytes(foreign, cp_isolation=best).best()
    return guess.encoding if guess else best[0]


def _text_grid(text: str) -> pd.DataFrame:
    _check_size(text.count("\n"), 1)
    declared = re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    sample = [
        line for line in text.lstrip("\n")[:1_000_000].split("\n")[:_SAMPLE_LINES] if line.strip()
    ]
    if not sample:
        return pd.DataFrame()
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda s: _regularity(sample, s))
    if not separator.isascii():
        text, separator = text.replace(separator, "\t"), "\t"
    lines = text.split("\n")
    width = max(line.count(separator) for line in lines) + 1
    _check_size(len(lines), width)
    try:
        grid = pd.read_csv(
            io.StringIO(text),
            sep=separator,
            header=None,
            names=range(width),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except ValueError as error:
        raise InputError(f"The table cannot be split into cells: {str(error).strip()}") from None
    if len(grid) < len(lines) - 1:
        _refuse_open_quotes(grid, separator)
    return pd.DataFrame({column: _trimmed(grid[column]) for column in grid}, dtype=object)


def _refuse_open_quotes(grid: pd.DataFrame, separator: str) -> None:
    """A stray quotation mark swallows the rows up to the next one."""
    mark = re.escape(separator)
    swallowed_row = re.compile(rf"(\n|\n[^\n]{{0,200}}{mark})\d+[-/.]\d+[-/.]\d+{mark}")
    for column in grid:
        for cell in filter(swallowed_row.search, grid[column].unique()):
            line = grid.index[grid[column] == cell][0] + 1
            raise InputError(f"Line {line} opens a quotation mark that it does not close.")


def _trimmed(cells: pd.Series) -> pd.Series:
    changes = {cell: cell.strip() for cell in cells.unique() if cell != cell.strip()}
    return cells.map(lambda cell: changes.get(cell, cell)) if changes else cells


def _regularity(lines: list[str], separator: str) -> float:
    """The share of lines that a separator splits into the usual number of cells."""
    try:
        counts = [len(row) for row in csv.reader(lines, delimiter=separator, skipinitialspace=True)]
    except csv.Error:
        return 0
    split = collections.Counter(count for count in counts if count > 1)
    if not split:
        return 0
    # Commas and spaces also stand inside numbers and dates, so they must do clearly better.
    handicap = {",": 0.85, "،": 0.85, " ": 0.4}.get(separator, 1)
    return handicap * (max(split.values()) + split.total()) / len(counts)


def _workbook_grid(content: bytes, options: Options, account: Account) -> pd.DataFrame:
    try:
        _check_workbook(content)
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        shown = python_calamine.SheetVisibleEnum.Visible
        names = [sheet.name for sheet in book.sheets_metadata if sheet.visible == shown]
        if options.sheet is not None and options.sheet not in book.sheet_names:
            raise unknown("sheet", options.sheet, names)
        name = options.sheet or _data_sheet(book, names, account)
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except (
        zipfile.BadZipFile,
        python_calamine.CalamineError,
        NotImplementedError,
        RuntimeError,
        zlib.error,
        EOFError,
        OSError,
        OverflowError,
        UnicodeError,
    ):
        raise InputError("This workbook is damaged, or is not an XLSX file.") from None
    if len(names) > 1:
        account.settle("sheet", name, names)
    return pd.DataFrame([[_as_text(cell) for cell in row] for row in rows], dtype=object)


def _check_workbook(content: bytes) -> None:
    """A sheet is read as a full rectangle, so one far-off cell could fill the memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"A workbook may unpack to at most {MAX_UNPACKED_BYTES // 10**6} MB.")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                "This archive is not an XLSX workbook. Unpack it, or save it as XLSX or CSV."
            )
        for entry in archive.infolist():
            # Reading also proves the declared size: zipfile stops there and checks the checksum.
            xml, rows, letters = archive.read(entry), 0, b"A"
            for column, row in (match.groups() for match in _CELL_ADDRESS.finditer(xml)):
                rows = max(rows, int(row))
                if (len(column), column) > (len(letters), letters):
                    letters = column
            _check_size(rows, sum((c - 64) * 26**i for i, c in enumerate(reversed(letters))))


def _data_sheet(book: python_calamine.CalamineWorkbook, names: list[str], account: Account) -> str:
    def has_numbers(name: str) -> bool:
        rows = book.get_sheet_by_name(name).to_python(nrows=_SAMPLE_LINES)
        return sum(any(_as_text(cell)[:1].isdigit() for cell in row[1:]) for row in rows) > 2

    candidates = [name for name in names if len(names) == 1 or has_numbers(name)] or names[:1]
    if len(candidates) != 1:
        account.ask("sheet", "Which sheet holds the counts?", names)
    return candidates[0]


def _as_text(cell: object) -> str:
    if isinstance(cell, dt.date):
        return cell.isoformat()
    if isinstance(cell, float):
        # The exponent marks the point as decimal, where "1.234" in text could be a thousand.
        return str(int(cell)) if cell.is_integer() else f"{cell:.15e}"
    return _INVISIBLE.sub("", str(cell)).strip()
