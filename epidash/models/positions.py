"""Where in a TOML text each value stands, which tomllib does not tell."""

import functools
import re
import tomllib
from collections import Counter, deque
from typing import NamedTuple

from epidash.errors import KeyPath

_TOKEN = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|' + r"'''.*?'{3,5}|"
    r'"(?:\\.|[^"\\])*"|' + r"'[^']*'|"
    r"""#[^\n]*|[][{}=,.\n]|[^][{}=,.\s#"']+""",
    re.DOTALL,
)


class Place(NamedTuple):
    """Offsets of an entry or a table's heading: its first character, its value's, and its end."""

    start: int
    value: int
    end: int


def locate(source: str, path: KeyPath) -> Place | None:
    """The place of `path` in valid TOML, or of the nearest table around it if it is missing."""
    places = _places(source)
    around = (path[:length] for length in range(len(path), 0, -1))
    return next((places[each] for each in around if each in places), None)


def line_at(source: str, offset: int) -> int:
    return source.count("\n", 0, offset) + 1


def comments(source: str) -> list[str]:
    return [token for token in _TOKEN.findall(source) if token.startswith("#")]


@functools.lru_cache(maxsize=4)
def _places(source: str) -> dict[KeyPath, Place]:
    return _Scanner(source).places


class _Scanner:
    def __init__(self, source: str) -> None:
        tokens = _TOKEN.finditer(source.replace("\ufeff", " ") + "\n")
        self._tokens = deque(token for token in tokens if not token[0].startswith("#"))
        self._end = 0
        self._lengths: Counter[KeyPath] = Counter()
        self.places: dict[KeyPath, Place] = {}
        table: KeyPath = ()
        while self._tokens:
            if self._next == "\n":
                self._take()
            elif self._next == "[":
                table = self._heading()
            else:
                self._entry(table)

    @property
    def _next(self) -> str:
        return self._tokens[0][0]

    def _take(self) -> str:
        token = self._tokens.popleft()
        self._end = token.end()
        return token[0]

    def _keys(self, closing: str) -> KeyPath:
        keys = []
        while (token := self._take()) != closing:
            if token not in ("[", "."):
                keys.append(tomllib.loads(f"key = {token}")["key"] if token[0] in "\"'" else token)
        return tuple(keys)

    def _note(self, path: KeyPath, place: Place) -> None:
        for length in range(1, len(path) + 1):
            self.places.setdefault(path[:length], place)

    def _heading(self) -> KeyPath:
        start = self._tokens[0].start()
        path = self._keys("]")
        if self._next == "]":
            self._take()
            self._lengths[path] += 1
            path = (*path, self._lengths[path] - 1)
        self._note(path, Place(start, start, self._end))
        return path

    def _entry(self, table: KeyPath) -> None:
        start = self._tokens[0].start()
        self._value((*table, *self._keys("=")), start)

    def _value(self, path: KeyPath, start: int) -> None:
        value = self._tokens[0].start()
        if closing := {"[": "]", "{": "}"}.get(self._take()):
            count = 0
            while self._next != closing:
                if self._next in (",", "\n"):
                    self._take()
                elif closing == "}":
                    self._entry(path)
                else:
                    self._value((*path, count), self._tokens[0].start())
                    count += 1
            self._take()
        while self._next not in (",", "\n", "]", "}"):
            self._take()
        self.places[path] = Place(start, value, self._end)
        self._note(path, self.places[path])
