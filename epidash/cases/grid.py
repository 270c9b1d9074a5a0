"""From a file's bytes to a grid of text cells, whatever saved it."""

import pandas as pd

from epidash.cases.choices import Account, Options
from epidash.cases.encoding import decode
from epidash.cases.formats.delimited import read_delimited
from epidash.cases.formats.json_records import is_json, read_json
from epidash.cases.formats.workbook import is_workbook, read_workbook
from epidash.errors import InputError

MAX_BYTES = 20_000_000


def read_grid(content: bytes, options: Options, account: Account) -> pd.DataFrame:
    """Trimmed text cells, by their line and column in the file, without empty rows or columns."""
    if len(content) > MAX_BYTES:
        raise InputError(
            "A case file may be at most {limit} MB.",
            code="case_file_too_large",
            limit=MAX_BYTES // 10**6,
        )
    if is_workbook(content):
        grid = read_workbook(content, options, account)
    elif is_json(text := decode(content, options, account)):
        grid = read_json(text, options, account)
    else:
        grid = read_delimited(text, account)
    grid.index += 1
    filled = grid.to_numpy() != ""
    grid = grid.loc[filled.any(axis=1), filled.any(axis=0)]
    if grid.empty:
        raise InputError("The file is empty.", code="case_file_empty")
    account.grid = grid
    return grid
