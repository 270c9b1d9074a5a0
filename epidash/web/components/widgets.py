"""Dash components that are bound to the browser's state. assets/js/ has their browser halves.

A widget reads and writes one path in that state, such as ["scenario", "parameters", "beta"].
"""

from collections.abc import Iterable, Sequence
from typing import TypedDict

from dash import html
from dash.development.base_component import Component

Path = Sequence[str | int]


class Option(TypedDict):
    """One choice of a Select, or one button of a Segmented."""

    #: What the widget stores when this is chosen. It can be any JSON.
    value: object
    label: str
    #: The heading that it is listed under, or "".
    group: str


class _Widget(Component):
    _namespace = "epidash_widgets"
    _valid_wildcard_attributes: list[str] = []

    def __init__(self, kind: str, /, **props: object) -> None:
        self._type = kind
        self._prop_names = list({"children": None, **props})
        super().__init__(**props)


def widget(kind: str, children: object = None, /, **props: object) -> Component:
    """Places the browser's component named `kind`. Props that are None are left out."""
    given = {name: value for name, value in props.items() if value is not None}
    return _Widget(kind, children=children, **given)


def text(*path: str | int, **props: object) -> Component:
    """Shows part of the server's latest answer."""
    return widget("Text", path=["live", *path], **props)


def run_warnings() -> Component:
    """Shows the "warnings" of the server's latest answer."""
    return widget("Warnings")


def options(pairs: Iterable[tuple[object, str]], group: str = "") -> list[Option]:
    """Makes an option of each value and label."""
    return [Option(value=value, label=label, group=group) for value, label in pairs]


def segmented(label: str, path: Path, pairs: Iterable[tuple[object, str]]) -> Component:
    """Makes a row of buttons, each of which stores its value at `path`."""
    return widget("Segmented", label=label, path=path, options=options(pairs))


def fold(
    title: str, children: Sequence[Component], *, is_open: bool, minor: bool = False
) -> Component:
    """Makes a section that opens and closes. A `minor` one has a smaller title."""
    return html.Details(
        [html.Summary(title), *children], open=is_open, className="fold minor" if minor else "fold"
    )


def section(title: str, children: Sequence[Component]) -> Component:
    """Puts a heading over a group of controls."""
    return html.Section([html.H2(title), *children], className="section")


def opener(name: str, label: str) -> Component:
    """Makes the button that opens and closes the part `name`. The browser remembers which."""
    return widget("Opener", label, name=name)


def when_opened(name: str, children: object) -> Component:
    """Shows its children while the user has the part `name` open."""
    return widget("WhenOpened", children, name=name)
