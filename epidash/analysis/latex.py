"""A model in LaTeX, written from the checked trees in the order that its author chose."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from epidash.models.definition import Model
from epidash.models.expression import CONSTANTS, Node, fold
from epidash.models.parts import FREE_BEDS

_SMALL_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_CAPITAL_GREEK = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_GREEK_NAMES = f"{_SMALL_GREEK} {_CAPITAL_GREEK}".split()
_GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK_NAMES, strict=True))
_GREEK |= {name: name for name in _GREEK_NAMES} | {"ε": "varepsilon"}
_SPECIAL = {letter: "\\" + letter for letter in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
}
_FUNCTION_NAMES = {"log": "ln", "mod": "operatorname{mod}", "step": "operatorname{step}"}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class _Piece(NamedTuple):
    text: str
    binding: int = _ATOM

    def within(self, binding: int) -> str:
        if self.binding >= binding:
            return self.text
        return rf"\left({self.text}\right)" if r"\frac" in self.text else f"({self.text})"


def escaped(text: str) -> str:
    """Users' words, for LaTeX's text mode."""
    return "".join(_SPECIAL.get(letter, letter) for letter in " ".join(text.split()))


def symbol(name: str) -> str:
    """A name such as beta_I as a letter with a subscript. Only letters and digits get through."""
    head, *rest = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name)) or ["x"]
    if not rest and (numbered := re.fullmatch(r"(\D+)(\d+)", head)):
        head, *rest = numbered.groups()
    letter = _word(head)
    if name.startswith("_"):
        letter = rf"\_{letter}"
    return f"{letter}_{{{','.join(map(_word, rest))}}}" if rest else letter


def _word(word: str) -> str:
    if word in _GREEK:
        return "\\" + _GREEK[word]
    if not word.isascii():
        return rf"\text{{{word}}}"
    return word if len(word) == 1 or word.isdigit() else rf"\mathrm{{{word}}}"


def symbols(model: Model) -> dict[str, str]:
    """The LaTeX for every name. A symbol that is taken gives way to the name."""
    written = {name: symbol(name) for name in (*model.compartments, "N", "t", *CONSTANTS)}
    if model.uses_free_beds:
        written[FREE_BEDS] = r"\text{free beds}"
    for name, quantity in {**model.parameters, **model.derived}.items():
        chosen = symbol(quantity.symbol) if re.fullmatch(r"\w+", quantity.symbol) else symbol(name)
        written[name] = symbol(name) if chosen in written.values() else chosen
    return written


def formula(tree: Node, names: Mapping[str, str]) -> str:
    return _piece(tree, names).text


def differential_equations(model: Model, per_line: int = 4) -> list[tuple[str, str]]:
    """Left and right sides, gains before losses. A long one goes on in rows with no left side."""
    names = symbols(model)
    rates = [(flow, _piece(flow.rate.tree, names).within(_PRODUCT)) for flow in model.flows]
    rows = []
    for name in model.compartments:
        terms = [f"+ {rate}" for flow, rate in rates if flow.target == name]
        terms += [f"- {rate}" for flow, rate in rates if flow.source == name]
        first = " ".join(terms[:per_line]).removeprefix("+ ") or "0"
        rows.append((rf"\frac{{d{names[name]}}}{{dt}}", first))
        starts = range(per_line, len(terms), per_line)
        rows += [("", " ".join(terms[start : start + per_line])) for start in starts]
    return rows


def derived_quantities(model: Model) -> list[tuple[str, str]]:
    names = symbols(model)
    return [(names[n], formula(d.formula.tree, names)) for n, d in model.derived.items()]


def aligned(rows: Iterable[tuple[str, str]]) -> str:
    lines = (f"{left} &= {right}" if left else rf"&\quad {right}" for left, right in rows)
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"


def flow_heading(model: Model) -> str:
    """What the rates measure, as the heading of their column."""
    counts_people = len(model.people) == len(model.compartments)
    return f"{'People' if counts_people else 'Amount'} a {model.time_unit}"


def transition_table(model: Model) -> str:
    names = symbols(model)
    rows = []
    for flow in model.flows:
        ends = rf"{names.get(flow.source or '', '')} \to {names.get(flow.target or '', '')}"
        rate = formula(flow.rate.tree, names)
        rows.append(rf"${ends.strip()}$ & {escaped(flow.label)} & ${rate}$ \\")
    heading = rf"Flow & What happens & {flow_heading(model)} \\ \hline"
    return "\n".join([r"\begin{tabular}{lll}", heading, *rows, r"\end{tabular}"])


def _piece(tree: Node, names: Mapping[str, str]) -> _Piece:
    piece: _Piece = fold(tree, _number, lambda name: _Piece(names[name]), _operation)
    return piece


def _number(value: float) -> _Piece:
    digits, _, exponent = f"{value:.15g}".partition("e")
    if not exponent:
        return _Piece(digits)
    return _Piece(rf"{digits} \times 10^{{{int(exponent)}}}", _PRODUCT)


def _operation(operator: str, operands: list[_Piece]) -> _Piece:
    first, last = operands[0], operands[-1]
    match operator:
        case "+":
            right = last.within(_PRODUCT if last.text.startswith("-") else _SUM)
            return _Piece(f"{first.text} + {right}", _SUM)
        case "-":
            return _Piece(f"{first.text} - {last.within(_PRODUCT)}", _SUM)
        case "negate":
            return _Piece(f"-{first.within(_PRODUCT)}", _SUM)
        case "*":
            right = last.within(_PRODUCT)
            # Side by side, 2 and 3 would read as 23, and 2 and a half as a mixed number.
            is_number = re.match(r"(\\frac\{)?\d", right)
            has_word = right.startswith(r"\mathrm") or re.search(r"\\mathrm\{\w+\}$", first.text)
            times = r" \cdot " if is_number else r" \, " if has_word else " "
            return _Piece(first.within(_PRODUCT) + times + right, _PRODUCT)
        case "/":
            return _Piece(rf"\frac{{{first.text}}}{{{last.text}}}", _POWER)
        case "^":
            return _Piece(f"{{{first.within(_ATOM)}}}^{{{last.text}}}", _POWER)
        case "sqrt":
            return _Piece(rf"\sqrt{{{first.text}}}", _POWER)
        case "abs":
            return _Piece(rf"\left|{first.text}\right|")
        case "floor":
            return _Piece(rf"\left\lfloor {first.text}\right\rfloor ")
    function = _FUNCTION_NAMES.get(operator, operator)
    return _Piece(rf"\{function}\left({', '.join(x.text for x in operands)}\right)", _POWER)
