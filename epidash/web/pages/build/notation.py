"""Spells out a formula that was pasted from a paper: βS(t)I(t)/N as β * S * I / N.

The result is only offered, on a button that shows it, because papers' notation is ambiguous.
"""

import re
from collections.abc import Sequence

from epidash.analysis.latex import symbol
from epidash.errors import InputError
from epidash.models.expression import FUNCTION_SPELLINGS, FUNCTIONS, MAX_LENGTH, RAISED, parse

_FUNCTIONS = (*FUNCTIONS, *FUNCTION_SPELLINGS)
# Atomic, or a long run of digits with no % after it takes seconds to give up on.
_NUMBER = r"(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
_SIGNS = str.maketrans("[]{}−–×·⋅∙∗÷", "()()--*****/")
_TOKEN = re.compile(rf"(?P<number>{_NUMBER})?(?P<word>[^\W\d]\w*)?(?(number)|(?(word)|\S))")
_GREEK_LETTER = re.compile(r"[α-ωΓ-Ωµϵϕ][0-9₀-₉]*")
_RAISED = re.compile(r"⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")


def spelled_out(text: str, known: Sequence[str]) -> str | None:
    """None if that changes nothing, or if the meaning is in doubt."""
    if len(text) > MAX_LENGTH:
        return None
    tokens: list[str] = []
    matches = list(_TOKEN.finditer(_plain(text, known)))
    for match, after in zip(matches, [*matches[1:], None], strict=False):
        following = after[0] if after else ""
        parts = [match["number"]] if match["number"] else []
        if word := match["word"]:
            parts += _factors(word, known, is_called=following == "(")
            if following == "(" and _is_call(parts[-1], match.string[match.end() :], known):
                return None
        is_one_operand = tokens[-1:] in (["/"], ["^"]) or tokens[-2:] == ["^", "-"]
        # a/bc means a/(b*c), but I^2S is a square times S.
        if len(parts) > 1 and is_one_operand and (tokens[-1] == "/" or not match["number"]):
            if following == "^" or parts[-1] in _FUNCTIONS:
                return None
            parts = ["(", *parts, ")"]
        for part in parts or [match[0]]:
            if tokens and _ends_value(tokens[-1], part, known) and re.match(r"[\w.(]", part):
                if re.match(r"[0-9.]", part) and tokens[-1] != ")":
                    return None  # 1 000 or β 0 is no product.
                tokens.append("*")
            tokens.append(part)
    spelled = _joined(tokens)
    try:
        tree = parse(spelled).tree
    except InputError:
        return None
    try:
        return None if parse(text).tree == tree else spelled
    except InputError:
        return spelled


def _plain(text: str, known: Sequence[str]) -> str:
    """With a keyboard's signs, and without what papers add for the eye."""
    text = re.sub(r"^[^=]*(?<![<>!])=(?!=)", "", text, count=1)
    text = re.sub(r"\\(?:left|right)\b|\$", "", text)
    text = re.sub(r"\\(?:cdot|times)\b", "*", text)
    text = re.sub(r"_\{(\w+)\}", r"_\1 ", text)
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", text)
    text = re.sub(r"\\(?=[a-zA-Z])", " ", text).translate(_SIGNS).replace("**", "^")
    text = re.sub(rf"({_NUMBER})\s*%(?!\s*[\w(])", lambda m: f"{float(m[1]) / 100:.15g}", text)
    text = re.sub(r"√\s*(\w+)", r" sqrt(\1)", text).replace("√", " sqrt")

    def lowered(word: re.Match[str]) -> str:
        if word[0] in known:
            return word[0]
        return _RAISED.sub(lambda power: f"^{power[0].translate(RAISED)} ", word[0])

    def undated(call: re.Match[str]) -> str:
        last = _factors(call[1], known, is_called=True)[-1]
        return f"{call[1]} " if _is_quantity(last, known) else call[0]

    text = re.sub(r"[\w⁻]+", lowered, text)
    text = re.sub(r"([^\W\d]\w*)\s*\(\s*t\s*\)", undated, text)

    def exponential(power: re.Match[str]) -> str:
        *others, last = _factors(power[1], [*known, "e"], is_called=False)
        if last != "e" or "e" in known:
            return power[0]
        return " ".join([*others, f"exp({power[2]})" if power[2] else "exp"])

    return re.sub(r"([^\W\d]\w*)\s*\^\s*(?:(?=\()|(-?[\w.]++)(?!\s*[(^]))", exponential, text)


def _is_quantity(name: str, known: Sequence[str]) -> bool:
    return name not in _FUNCTIONS and (name in known or not symbol(name).startswith(r"\math"))


def _is_call(name: str, rest: str, known: Sequence[str]) -> bool:
    """Whether a name before a bracket is more likely tan(x), λ(I) or I(t - τ) than a factor."""
    if name in _FUNCTIONS:
        return False
    is_argument = re.match(r"\s*\(\s*(?:[^\W\d]\w*\s*[,)]|t\s*-)", rest)
    return bool(is_argument) or not _is_quantity(name, known)


def _factors(word: str, known: Sequence[str], *, is_called: bool) -> list[str]:
    """Reads βSI as papers mean it, if it is all known names and Greek letters."""
    if word in known or word in _FUNCTIONS:
        return [word]
    function = next((f for f in _FUNCTIONS if is_called and word.endswith(f)), "")
    rest, factors = word.removesuffix(function), []
    longest_first = sorted(filter(None, known), key=len, reverse=True)
    while rest:
        greek = _GREEK_LETTER.match(rest)
        factor = next((each for each in longest_first if rest.startswith(each)), "")
        if not (factor := max(factor, greek[0] if greek else "", key=len)):
            return [word]
        factors.append(factor)
        rest = rest.removeprefix(factor)
    if len(factors) > 1:
        factors = [f if f in known else same_letter(f, known) or f for f in factors]
    return [*factors, function] if function else factors


def same_letter(name: str, known: Sequence[str]) -> str | None:
    """The known name that is typeset as this one is: beta for β."""
    return next((each for each in known if symbol(each) == symbol(name)), None)


def _ends_value(token: str, following: str, known: Sequence[str]) -> bool:
    if token in _FUNCTIONS and (following == "(" or token not in known):
        return False
    return bool(re.search(r"[\w.)]$", token))


def _joined(tokens: Sequence[str]) -> str:
    text = ""
    for before, token in zip(["(", *tokens], tokens, strict=False):
        is_between = token in ("+", "-", "*", "/") and before not in "(,^*/+-"
        is_glued = text[-1:].isalnum() and token[0].isalnum()
        text += f" {token} " if is_between else ", " if token == "," else " " * is_glued + token
    return text
