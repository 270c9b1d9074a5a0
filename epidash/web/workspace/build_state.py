"""The model being edited. It travels with the workspace, but never into a link.

A draft is a text and, while the tables are open, the tables that were read from it. Each row
remembers its place in that text, so the server can write the changes into it without having to
send anything back into a box that someone is typing in.
"""

from pydantic import Field

from epidash.schema import Schema

#: In version 1, a parameter's cells held the file's values, whatever it was shown as.
TABLES_VERSION = 2


class Row(Schema):
    #: The row's name or position in the text. None for a row that was added since.
    origin: str | int | None = None
    cells: dict[str, str | bool] = {}
    #: A parameter's columns in which a number was just typed with no unit beside it.
    typed: tuple[str, ...] = ()
    #: Its numbers and `show` as last entered, if "Shown as" has converted them since.
    entered: dict[str, str] | None = None

    def text(self, column: str) -> str:
        return str(self.cells.get(column) or "").strip()

    @property
    def is_blank(self) -> bool:
        return self.origin is None and not any(map(self.text, self.cells))


class MeasureNeeds(Schema):
    name: str
    #: Lists of compartments or parameters. The measure goes with the last name of any list.
    needs: tuple[tuple[str, ...], ...]


class Tables(Schema):
    version: int = 1
    #: The model's name, population, days and time unit.
    about: Row = Row()
    compartments: tuple[Row, ...] = ()
    parameters: tuple[Row, ...] = ()
    derived: tuple[Row, ...] = ()
    flows: tuple[Row, ...] = ()
    #: No table shows them, but removing a row must say which it takes along.
    measures: tuple[MeasureNeeds, ...] = ()
    #: Whether the text has [equations]. Each is a cell in its compartment's row.
    has_equations: bool = False

    @property
    def time_unit(self) -> str:
        return self.about.text("time_unit") or "day"


class Draft(Schema):
    source: str | None = None
    tables: Tables | None = None
    #: The last text that ran, which the preview keeps while the draft is broken.
    last_good: str | None = Field(default=None, alias="lastGood")
