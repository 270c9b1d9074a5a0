"""Splits text from a paper into statements, and says what the left side of each is."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Literal, NamedTuple

from epidash.models.expression import NAME

Kind = Literal["change", "start", "duration", "definition", "unreadable"]

_NAME = rf"(?P<name>{NAME.pattern})"
_OF_TIME = r"(?:\(t\))?"
# Matched with the spaces taken out.
_LEFT_SIDES: tuple[tuple[Kind, str], ...] = (
    ("change", rf"\(?[d∂]{_NAME}{_OF_TIME}\)?/\(?[d∂]t\)?"),
    ("change", rf"\(?[d∂]/\(?[d∂]t\)?\)?\*?[(\[]?{_NAME}{_OF_TIME}[)\]]?"),
    ("change", rf"{_NAME}'{_OF_TIME}"),
    ("change", r"d(?P<name>[^\W\d]\w*?)[._]?dt"),
    ("start", rf"{_NAME}\((?:t=)?0\)"),
    ("duration", rf"1/{_NAME}"),
    ("definition", rf"{_NAME}{_OF_TIME}"),
)
_LAYOUT = re.compile(
    r"\\(?:begin|end)\{[\w*]+\}(?:\{[lcr]+\})?|\\(?:label|tag\*?)\{[^{}]*\}"
    r"|\\(?:left|right)(?:\\[{}]|\.)"
    r"|\\(?:nonumber|notag|displaystyle|left|right|[bB]igg?[lr]?)(?![a-zA-Z])"
    r"|\\[][()]|\\[,;:! ]|[$&~]"
)
_EQUATION_NUMBER = r"\((?:[A-Z]\.?)?[0-9]+(?:\.[0-9]+)*[a-z]?\)"
_INNERMOST_FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}")
# A statement's end, where only spaces part it from the next left side.
_NEXT_ON_LINE = re.compile(r"(=[^=]*?[\w)%])\s+(?=(?:d\w+/dt|1/\w+|[^\W\d]\w*'?(?:\([t0]\))?)\s*=)")
_PLAIN_SIGNS = str.maketrans("′’ʹ´−–‐＝µϵϕ", "''''---=μεφ")
_DOT_ABOVE = "\u0307"


class Statement(NamedTuple):
    #: The number of the line that it starts on, from 1.
    line: int
    kind: Kind
    name: str
    right: str


def statements(text: str) -> list[Statement]:
    """Every statement, with a line that goes on from the one above joined to it."""
    parts: list[tuple[int, str]] = []
    for line, part in _parts(text):
        goes_on = parts and (part[0] in "+-*/=" or parts[-1][1][-1] in "+-*/=(")
        if goes_on and "=" not in part[1:]:
            first_line, before = parts[-1]
            # Some journals repeat the sign on both sides of the break.
            parts[-1] = (first_line, f"{before.removesuffix(part[0])} {part}")
        else:
            parts.append((line, part))
    found = [each for line, part in parts for each in _read(line, part)]
    if any(each.kind == "change" for each in found):
        return found
    # A program, such as one for R's deSolve, calls the change in S just dS.
    return [
        each._replace(kind="change", name=each.name[1:])
        if each.kind == "definition" and re.fullmatch(r"d[A-Z]\w*", each.name)
        else each
        for each in found
    ]


def _parts(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.splitlines(), 1):
        uncommented = re.sub(r"#.*|^\s*%.*", "", line)
        for row in re.split(r"\\\\(?:\[[\w.]+\])?", uncommented):
            for piece in _split(_without_numbers(_plain(row))):
                if part := re.sub(r"^(?:where|with|and)\b|[\s.]+$", "", piece.strip()).strip():
                    yield number, part


def _plain(text: str) -> str:
    """Without LaTeX's layout and fractions, and with a derivative's dot written as a prime."""
    letters = (unicodedata.normalize("NFKC", c) if ord(c) > 0xFFFF else c for c in text)
    text = "".join(letters).translate(_PLAIN_SIGNS).replace(r"\%", "%").replace(":=", "=")
    text = re.sub(r"\\q?quad\b", "; ", _LAYOUT.sub(" ", text))
    text = re.sub(r"\\(?:math(?:rm|it|cal|bf)|text|operatorname)\s*\{([^{}]*)\}", r"\1", text)
    text = re.sub(r"\\(?:cdot|times)(?![a-zA-Z])", "*", text).replace(r"\partial", "∂")
    text = re.sub(r"\\var(?=epsilon|phi|theta|rho)", r"\\", text)
    text = re.sub(r"\^\{?\\prime\}?", "'", text)
    text = re.sub(r"_\{([\w,\\ ]+)\}", lambda m: "_" + re.sub(r"\W", "", m[1]) + " ", text)
    text = re.sub(r"\\dot\s*(?:\{([^{}]*)\}|(\w))", lambda m: f"{m[1] or m[2]}'", text)
    text = unicodedata.normalize("NFD", text)
    text = unicodedata.normalize("NFC", re.sub(f"{_DOT_ABOVE}|˙", "'", text))
    text = re.sub(r"'(_\w+|[0-9₀-₉]+|[a-z]\b)", r"\1'", text)
    while True:
        simpler = _INNERMOST_FRACTION.sub(_quotient, text)
        simpler = re.sub(r"(\^|\\sqrt)\s*\{([^{}]*)\}", r"\1(\2)", simpler)
        if simpler == text:
            return re.sub(r"\\(?=[a-zA-Z])", " ", text.replace("_\\", "_"))
        text = simpler


def _quotient(fraction: re.Match[str]) -> str:
    top, bottom = fraction[1].strip(), fraction[2].strip()
    before = fraction.string[: fraction.start()].rstrip()
    after = fraction.string[fraction.end() :].lstrip()
    top = f"({top})" if re.search(r"[-+]", top) else top
    # The space keeps a following letter out of the denominator.
    quotient = f"{top}/{bottom} " if re.fullmatch(r"\\?[\w.]+", bottom) else f"{top}/({bottom}) "
    if before.endswith(("/", "^")) or after.startswith("^"):
        return f"({quotient})"
    return f" * {quotient}" if re.search(r"[\w)\]}]$", before) else quotient


def _without_numbers(row: str) -> str:
    """Without the (2.1) before or after an equation. After a sign or a name it is arithmetic."""
    row = re.sub(rf"^\s*(?:{_EQUATION_NUMBER}|[0-9]+[.)]\s|[•{{⎧⎨⎩])", "", row)
    numbered = re.search(rf"(?:^|(?<=[\s,.;])){_EQUATION_NUMBER}[\s,.;]*$", row)
    if numbered and not row[: numbered.start()].rstrip().endswith(tuple("+-*/^=(")):
        return row[: numbered.start()]
    return row


def _split(row: str) -> list[str]:
    """At the commas between statements, and not at those in min(a, b) or 1,000."""
    row = re.sub(r"\s(?:and|where|with)\s", ", ", row)
    row = _NEXT_ON_LINE.sub(r"\1, ", row)
    parts, depth = [""], 0
    for index, letter in enumerate(row):
        depth += (letter in "([{") - (letter in ")]}")
        is_in_number = re.fullmatch(r"[0-9],[0-9]", row[index - 1 : index + 2])
        if letter in ",;" and depth <= 0 and not is_in_number:
            parts.append("")
        else:
            parts[-1] += letter
    return parts


def _read(line: int, part: str) -> list[Statement]:
    """One statement for each right side of N = S + I + R = 1000, or each left of a = b = 1."""
    left, *rights = (side.strip() for side in re.split(r"(?<!\(t)(?:=|≈|<-)", part))
    if not rights or not all(rights) or not (first := _left_side(left)):
        return [Statement(line, "unreadable", "", part)]
    lefts = [first]
    while len(rights) > 1 and (another := _left_side(rights[0])):
        lefts.append(another)
        del rights[0]
    return [Statement(line, kind, name, right) for kind, name in lefts for right in rights]


def _left_side(text: str) -> tuple[Kind, str] | None:
    # Spaces within a name make it a phrase, but d S / d t is one derivative.
    if re.search(r"\w\s+\w", re.sub(r"(?<!\w)d\s+|dt\s+", " ", text)):
        return None
    for kind, pattern in _LEFT_SIDES:
        if match := re.fullmatch(pattern, "".join(text.split())):
            return kind, match["name"]
    return None
