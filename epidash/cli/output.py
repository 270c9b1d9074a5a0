"""How commands print."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

import orjson


def print_json(**fields: Any) -> None:
    """Strict JSON, in which an infinite or undefined number is null."""
    print(orjson.dumps(fields, option=orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY).decode())


def print_columns(rows: Iterable[Sequence[str]]) -> None:
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        print("  ".join(cell.ljust(n) for cell, n in zip(row, widths, strict=True)).rstrip())


def warn(warnings: Sequence[str]) -> None:
    for warning in warnings:
        print("epidash: warning:", " ".join(warning.split()), file=sys.stderr)
