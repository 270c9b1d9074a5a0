"""The model being edited. It travels with the workspace, but never into a link.

A draft is a text and, while the tables are open, the tables that were read from it. Each row
remembers its place in that text, so the server can write the changes into it without having to
send anything back into a box that someone is typing in.
"""

from epidash.schema import Schema


class Row(Schema):
    #: The row's name or position in the text. None for a row that was added since.
    origin: str | int | None = None
    cells: dict[str, str | bool] = {}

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
    #: The model's name, population and days.
    about: Row = Row()
    compartments: tuple[Row, ...] = ()
    parameters: tuple[Row, ...] = ()
    derived: tuple[Row, ...] = ()
    flows: tuple[Row, ...] = ()
    #: No table shows them, but removing a row must say which it takes along.
    measures: tuple[MeasureNeeds, ...] = ()


class EditorState(Schema):
    source: str | None = None
    tables: Tables | None = None
    #: The last text that ran, which the preview keeps while the draft is broken.
    last_good: str | None = None
