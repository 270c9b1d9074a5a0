"""The error raised for bad input, and the wording its messages share."""

import difflib
from collections.abc import Iterable

_LONGEST_QUOTE = 60
_LONGEST_LIST = 30


class InputError(ValueError):
    """Bad input. The message names the field, the value and what is allowed."""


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
    return InputError(
        (f"{where}: unknown" if where else "Unknown")
        + f" {kind} {quote(name)}."
        + (f" Did you mean '{suggestion}'?" if suggestion else "")
        + f" Allowed: {listed or 'none'}."
    )
