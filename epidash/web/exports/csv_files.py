"""Writes a table as a CSV file that suits both a spreadsheet and a program."""

import re

import pandas as pd

from epidash.spreadsheets import text_cell

# Where the list separator is not a comma, a spreadsheet may start a new cell after one of these.
_INNER_FORMULA = re.compile(r"(?<=[;\t\r\n])(?=\"*[=+\-@])")


def csv_text(text: str) -> str:
    """Users' text for a CSV file. No part of it can run as a formula."""
    return _INNER_FORMULA.sub("'", text_cell(text))


def write_csv(table: pd.DataFrame) -> bytes:
    """Gives the content of the file, in UTF-8.

    Excel reads letters beyond ASCII correctly only after a byte order mark. Some programs take
    that mark as part of the first heading, so a file gets it only if it needs it.
    """
    text = str(table.to_csv(index=False, lineterminator="\n"))
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")
