"""The model being edited. It travels with the workspace, but never into a link."""

from epidash.schema import Schema


class EditorState(Schema):
    pass
