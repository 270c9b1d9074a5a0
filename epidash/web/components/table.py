"""What an answer holds for a Table widget."""

from typing import NotRequired, TypedDict

#: A cell's text and, optionally, a line of small print under it.
Cell = list[str]


class Row(TypedDict):
    #: The first cell is the row's heading.
    cells: list[Cell]
    #: The colour of a dot before the heading.
    colour: NotRequired[str]


class Table(TypedDict):
    #: The headings.
    columns: list[str]
    rows: list[Row]
