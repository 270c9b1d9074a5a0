"""What the presentation view shows. Links store it."""

from epidash.schema import Schema


class Presentation(Schema):
    pass
