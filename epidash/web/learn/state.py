"""Where a student is in a lesson. Links store it."""

from epidash.schema import Schema


class LessonState(Schema):
    pass
