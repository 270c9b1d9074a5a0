"""What a live answer holds for a Select widget that has a `live` prop."""

from typing import Generic, TypedDict, TypeVar

from epidash.web.components.widgets import Option

_Value = TypeVar("_Value")


class LiveOptions(TypedDict, Generic[_Value]):
    options: list[Option]
    #: The value in force. It differs from the user's choice if that suits only another model.
    value: _Value
