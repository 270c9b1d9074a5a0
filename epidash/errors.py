"""The error raised for bad input, and the wording its messages share.

A message is one template with named values, so that it can be translated as a whole:

    InputError("{name!r} is longer than {limit:,}.", code="too_long", name=name, limit=1000)

In a template, `!r` writes a value as `quote` does.
"""

import copy
import dataclasses
import difflib
import string
from collections.abc import Callable, Iterable, Mapping
from typing import Self

from epidash.error_codes import ErrorCode

_MAX_QUOTE_LENGTH = 60
_MAX_LISTED_NAMES = 30

#: The keys and list positions that lead to a value in a file.
KeyPath = tuple[str | int, ...]


@dataclasses.dataclass(frozen=True)
class Place:
    """A path as a value of a message, so that a page can name the place in its own way."""

    path: KeyPath

    def __str__(self) -> str:
        return dotted(self.path) or "It"


#: A validator does not know which field it checks. `Schema.read` puts the path in place of this.
THIS_FIELD = Place(())


class KnownNames(tuple[str, ...]):
    """The names that are allowed. A message lists only the first of them."""

    def __str__(self) -> str:
        more = ", …" if len(self) > _MAX_LISTED_NAMES else ""
        return ", ".join(self[:_MAX_LISTED_NAMES]) + more or "none"


class _Quoted(str):
    """What `quote` wrote for a value, kept in place of the value."""

    def __repr__(self) -> str:
        return str(self)


class _Formatter(string.Formatter):
    def convert_field(self, value: object, conversion: str | None) -> object:
        return quote(value) if conversion == "r" else super().convert_field(value, conversion)


@dataclasses.dataclass(frozen=True)
class Message:
    """A template and the values of its fields. It may itself be a value of another message."""

    template: str
    values: Mapping[str, object] = dataclasses.field(default_factory=dict)

    def __str__(self) -> str:
        return _Formatter().vformat(self.template, (), self.values)

    def map_values(self, change: Callable[[object], object]) -> "Message":
        """A copy with `change` applied to each value, also in the messages that it holds."""
        values = {
            name: value.map_values(change) if isinstance(value, Message) else change(value)
            for name, value in self.values.items()
        }
        return Message(self.template, values)


class InputError(ValueError):
    """Bad input. The message names the field, the value and what is allowed.

    With a `code`, the text is a template for `values`. Without one, it is taken as it stands.
    The attributes let a page point at the mistake and offer a repair. They are not public.
    """

    code: ErrorCode
    #: What is wrong, without the prefixes.
    message: Message
    #: What `within` put around the message, the innermost first.
    prefixes: tuple[Message, ...] = ()
    path: KeyPath = ()

    def __init__(self, text: str = "", /, *, code: ErrorCode = "uncoded", **values: object) -> None:
        self.code = code
        for name, value in values.items():
            # A caller's own object may be large, or impossible to pickle.
            if f"{{{name}!r}}" in text and not isinstance(value, str | int | float):
                values[name] = _Quoted(quote(value))
        is_plain = code == "uncoded"
        self.message = Message("{text}", {"text": text}) if is_plain else Message(text, values)
        super().__init__(str(self.message))

    def __reduce__(self) -> tuple[object, ...]:
        """Copies and pickles without `__init__`, as a subclass may take other arguments."""
        return _new_error, (type(self), *self.args), self.__dict__

    @property
    def values(self) -> Mapping[str, object]:
        return self.message.values

    def names(self, key: str) -> tuple[str, ...]:
        """A value that is a list of names."""
        value = self.values[key]
        return value if isinstance(value, tuple) else ()

    def at(self, *path: str | int) -> Self:
        """Sets the path of the value at fault."""
        self.path = path
        return self

    def within(self, template: str, /, **values: object) -> Self:
        """A copy that also says where the mistake is, as in "Line {line}: {error}"."""
        return self.reworded(self.message, (*self.prefixes, Message(template, values)))

    def under(self, *path: str | int) -> Self:
        """A copy whose message starts with a path, as in "flows[1].rate: …"."""
        return self.within("{field}: {error}", field=Place(path))

    def map_values(self, change: Callable[[object], object]) -> Self:
        """A copy with `change` applied to each value, for a page that has its own names."""
        prefixes = (prefix.map_values(change) for prefix in self.prefixes)
        return self.reworded(self.message.map_values(change), prefixes)

    def reworded(self, message: Message, prefixes: Iterable[Message] = ()) -> Self:
        """A copy with the same code and path, and other words."""
        error = copy.copy(self)
        error.message, error.prefixes = message, tuple(prefixes)
        for prefix in error.prefixes:
            message = Message(prefix.template, {**prefix.values, "error": message})
        error.args = (str(message),)
        return error


def _new_error(kind: type[InputError], *args: object) -> InputError:
    return kind.__new__(kind, *args)


def dotted(path: KeyPath) -> str:
    """A path as messages write it: flows[1].rate."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{step[:60]}" for step in path)
    return "".join(steps).lstrip(".")


def quote(value: object) -> str:
    """A user's value as it appears in a message: on one line, and never very long."""
    text = f"{value:.12g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= _MAX_QUOTE_LENGTH else text[: _MAX_QUOTE_LENGTH - 1] + "…"


def nearest(name: str, known: Iterable[str]) -> str | None:
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = difflib.get_close_matches(name[:_MAX_QUOTE_LENGTH].casefold(), by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def unknown(kind: str, name: object, known: Iterable[str], where: str | Place = "") -> InputError:
    """The error for a name that is not among `known`, suggesting the nearest one.

    Its value `problem` is its first sentence, for a page that offers the choices as buttons.
    """
    names = KnownNames(known)
    suggestion = nearest(str(name), names)
    problem = Message(
        "unknown {kind} {quoted}." if where else "Unknown {kind} {quoted}.",
        {"kind": kind, "quoted": quote(name)},
    )
    error = InputError(
        "{problem} Did you mean '{suggestion}'? Allowed: {known}."
        if suggestion
        else "{problem} Allowed: {known}.",
        code="unknown_name",
        problem=problem,
        kind=kind,
        name=str(name),
        suggestion=suggestion,
        known=names,
    )
    return error.within("{where}: {error}", where=where) if where else error
