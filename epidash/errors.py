"""The error raised for bad input, and the wording its messages share."""

import difflib
from collections.abc import Iterable
from typing import NamedTuple, Self

_LONGEST_QUOTE = 60
_LONGEST_LIST = 30


#: The keys and list positions that lead to a value in a file.
KeyPath = tuple[str | int, ...]


class UnknownName(NamedTuple):
    kind: str
    name: str
    known: tuple[str, ...]


class InputError(ValueError):
    """Bad input. The message names the field, the value and what is allowed."""

    # For an editor to point at the mistake and offer a repair. Neither is public.
    path: KeyPath = ()
    unknown: UnknownName | None = None

    def at(self, *path: str | int) -> Self:
        self.path = path
        return self


def dotted(path: KeyPath) -> str:
    """A path as messages write it: flows[1].rate."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{step[:60]}" for step in path)
    return "".join(steps).lstrip(".")


def quote(value: object) -> str:
    """A user's value as it appears in a message: on one line, and never very long."""
    text = f"{value:.12g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"


def nearest(name: str, known: Iterable[str]) -> str | None:
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = difflib.get_close_matches(name[:_LONGEST_QUOTE].casefold(), by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def unknown(kind: str, name: object, known: Iterable[str], where: str = "") -> InputError:
    """The error for a name that is not among `known`, suggesting the nearest one."""
    names = list(known)
    suggestion = nearest(str(name), names)
    listed = ", ".join(names[:_LONGEST_LIST]) + (", …" if len(names) > _LONGEST_LIST else "")
    error = InputError(
        (f"{where}: unknown" if where else "Unknown")
        + f" {kind} {quote(name)}."
        + (f" Did you mean '{suggestion}'?" if suggestion else "")
        + f" Allowed: {listed or 'none'}."
    )
    error.unknown = UnknownName(kind, str(name), tuple(names))
    return error
