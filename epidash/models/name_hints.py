"""What the names and labels of a group of compartments say that it is."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from epidash.models.definition import Model

_VECTOR_WORDS = re.compile(
    r"\b(vector|mosquito|midge|tick|flea|fl(y|ie)|snail|bug)(e?s)?\b", re.IGNORECASE
)
_PEOPLE_WORDS = re.compile(
    r"\b((wo)?m[ae]n|(fe)?males?|people|humans?|child(ren)?|adults?|workers?|clients?|patients?)\b",
    re.IGNORECASE,
)
_VECTOR_SUBSCRIPTS = {"v", "vec", "mos"}
_HOST_SUBSCRIPTS = {"h", "host"}
_FEMALE_SUBSCRIPTS = {"f", "w"}


def is_named_vector(
    model: Model, group: Collection[str], groups: Iterable[Collection[str]]
) -> bool:
    """Whether a label, or else a subscript, says so. An m is for mosquitoes only beside an h."""
    own = _subscripts(group)
    has_hosts = any(_subscripts(other) & _HOST_SUBSCRIPTS for other in groups if other != group)
    is_subscripted = bool(own & _VECTOR_SUBSCRIPTS) or (has_hosts and "m" in own)
    labels = _labels(model, group)
    return bool(
        _VECTOR_WORDS.search(labels) or (is_subscripted and not _PEOPLE_WORDS.search(labels))
    )


def is_named_people(model: Model, group: Collection[str], hosts: Collection[str]) -> bool:
    """Whether a label says so, or the subscript of either group is one for women."""
    has_female = _subscripts([*group, *hosts]) & _FEMALE_SUBSCRIPTS
    return bool(has_female or _PEOPLE_WORDS.search(_labels(model, group)))


def _subscripts(group: Collection[str]) -> set[str]:
    return {name[1:].strip("_").casefold() for name in group}


def _labels(model: Model, group: Collection[str]) -> str:
    return " ".join(model.label(name).replace("_", " ") for name in group)
