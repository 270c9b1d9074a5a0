"""Arithmetic written by users, parsed against a whitelist.

Users' text never reaches Python's parser: it is split into numbers, names and operators first,
and the names are swapped for placeholders, so `lambda` and `β` are ordinary names too.
"""

import ast
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from epidash.errors import InputError, Message, quote, unknown
from epidash.models.functions import FUNCTIONS, OPERATIONS

MAX_LENGTH = 1000
MAX_DEPTH = 64
NAME = re.compile(r"[^\W\d]\w*")
CONSTANTS = {"pi": math.pi, "π": math.pi}
FUNCTION_SPELLINGS = {"ln": "log"}
RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    # Straight after a letter, ² is part of the name, as in a parameter σ².
    r"|(?P<power>(?:⁻|(?<=[0-9)]))[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    rf"|(?P<name>{NAME.pattern})|(?P<operator>\*\*|[-+*/^(),−–×·⋅∙∗÷])|(?P<other>\S)"
)
# Besides ^, the signs that come with a formula pasted from a paper.
_SPELLINGS = {"^": "**", "÷": "/", **dict.fromkeys("−–", "-"), **dict.fromkeys("×·⋅∙∗", "*")}
_ADVICE = {
    **dict.fromkeys("[]{}", "Use round brackets."),
    "%": "Write a share as a number: 0.2 for 20%.",
    "=": "Write only what stands to the right of it.",
    "√": "Write a root as sqrt(…).",
}
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "negate": 3, "^": 4}


@dataclass(frozen=True)
class Operation:
    """One of `+ - * / ^`, "negate" or a function, with its operands."""

    operator: str
    operands: tuple["Node", ...]


Node = float | str | Operation


@dataclass(frozen=True)
class Expression:
    text: str
    tree: Node = field(repr=False)
    names: frozenset[str] = field(repr=False)

    def evaluate(self, values: Mapping[str, float]) -> float:
        known = {**CONSTANTS, **values}
        for name in sorted(self.names - known.keys()):
            raise unknown("name", name, known, where=quote(self.text))
        try:
            result = fold(self.tree, float, known.__getitem__, lambda op, xs: OPERATIONS[op](*xs))
        except (ArithmeticError, ValueError):
            result = math.nan
        if not math.isfinite(result):
            raise InputError(
                "{text!r} does not give a finite number.",
                code="expression_not_finite",
                text=self.text,
            )
        return float(result)


def fold(
    node: Node,
    number: Callable[[float], Any],
    name: Callable[[str], Any],
    operation: Callable[[str, list[Any]], Any],
) -> Any:
    """Rebuild a tree from the leaves up: as a value, as source code, as LaTeX."""
    if isinstance(node, Operation):
        return operation(node.operator, [fold(x, number, name, operation) for x in node.operands])
    return name(node) if isinstance(node, str) else number(node)


def parse(text: str) -> Expression:
    if len(text) > MAX_LENGTH:
        raise InputError(
            "An expression may be at most {limit:,} characters long.",
            code="expression_too_long",
            limit=MAX_LENGTH,
        )
    names: dict[str, str] = {}
    tokens = [_safe_token(match, names, text) for match in _TOKEN.finditer(text)]
    try:
        syntax = ast.parse(" ".join(tokens), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        raise _malformed(text) from None
    tree = _checked(syntax, names, text, depth=0)
    return Expression(text, tree, names_in(tree))


def operations_in(tree: Node) -> int:
    return int(fold(tree, lambda _: 0, lambda _: 0, lambda _, counts: 1 + sum(counts)))


def names_in(tree: Node) -> frozenset[str]:
    return frozenset(
        fold(tree, lambda _: set(), lambda name: {name}, lambda _, sets: set().union(*sets))
    )


def summands(text: str) -> list[tuple[int, str]]:
    """A valid expression cut at its outer plus and minus signs, as each part's sign and words."""
    parts: list[tuple[int, str]] = []
    sign, start, depth, follows_value = 1, 0, 0, False
    for match in _TOKEN.finditer(text):
        token = _SPELLINGS.get(match[0], match[0])
        before = text[start : match.start()].strip()
        if token in ("+", "-") and not depth and (follows_value or not before):
            if before:
                parts.append((sign, before))
                sign = 1
            sign, start = -sign if token == "-" else sign, match.end()
        depth += (token == "(") - (token == ")")
        follows_value = token == ")" or not match["operator"]
    return [(s, " ".join(words.split())) for s, words in [*parts, (sign, text[start:])]]


def written(tree: Node) -> str:
    """Text that parses to the tree, with no needless brackets."""
    if not isinstance(tree, Operation):
        return tree if isinstance(tree, str) else repr(tree).removesuffix(".0")
    if tree.operator not in _BINDING:
        return f"{tree.operator}({', '.join(map(written, tree.operands))})"

    def operand(node: Node, binding: int) -> str:
        is_looser = isinstance(node, Operation) and _BINDING.get(node.operator, binding) < binding
        return f"({written(node)})" if is_looser else written(node)

    binding, last = _BINDING[tree.operator], tree.operands[-1]
    if tree.operator == "negate":
        return f"-{operand(last, binding)}"
    sign = f" {tree.operator} " if tree.operator in "+-" else tree.operator
    left = operand(tree.operands[0], binding + (tree.operator == "^"))
    return left + sign + operand(last, binding + 1)


def renamed(text: str, names: Mapping[str, str]) -> str:
    """The text, valid or not, with whole names replaced. A function keeps its name."""

    def replacement(match: re.Match[str]) -> str:
        is_function = match[0] in FUNCTIONS or match[0] in FUNCTION_SPELLINGS
        is_call = is_function and text[match.end() :].lstrip().startswith("(")
        return names.get(match[0], match[0]) if match["name"] and not is_call else match[0]

    return _TOKEN.sub(replacement, text)


def _safe_token(match: re.Match[str], names: dict[str, str], text: str) -> str:
    token = match.group()
    if match.lastgroup == "name":
        placeholder = f"n{len(names)}"
        names[placeholder] = token
        return placeholder
    if match.lastgroup == "operator":
        return _SPELLINGS.get(token, token)
    if match.lastgroup == "power":
        return f"** {float(token.translate(RAISED)[:300])!r}"
    if match.lastgroup == "other":
        usual = f"Use numbers, names, + - * / ^, brackets and {', '.join(FUNCTIONS)}."
        raise InputError(
            "{sign!r} is not allowed in {text!r}. {advice}",
            code="sign_not_allowed",
            sign=token,
            text=text,
            advice=_ADVICE.get(token, usual),
        )
    if math.isinf(float(token)):
        raise InputError(
            "The number {number!r} is too large.", code="number_too_large", number=token
        )
    return repr(float(token))


def _checked(node: ast.expr, names: dict[str, str], text: str, depth: int) -> Node:
    if depth > MAX_DEPTH:
        raise InputError(
            "{text!r} is nested more than {limit} levels deep.",
            code="expression_too_deep",
            text=text,
            limit=MAX_DEPTH,
        )

    def operation(operator: str, *operands: ast.expr) -> Operation:
        return Operation(operator, tuple(_checked(x, names, text, depth + 1) for x in operands))

    match node:
        case ast.Constant(value=float(value)):
            return value
        case ast.Name(id=placeholder):
            return names[placeholder]
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return _checked(operand, names, text, depth + 1)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return operation("negate", operand)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return operation(_OPERATORS[type(op)], left, right)
        case ast.Call(func=ast.Name(id=placeholder), args=arguments, keywords=[]):
            function = FUNCTION_SPELLINGS.get(names[placeholder], names[placeholder])
            if function not in FUNCTIONS:
                raise _not_a_function(function, arguments, names, text)
            _check_call(function, len(arguments), text)
            return operation(function, *arguments)
    raise _malformed(text)


def _not_a_function(
    name: str, arguments: list[ast.expr], names: dict[str, str], text: str
) -> InputError:
    """Papers write β(t) and I(t - τ), and neither is a product."""
    match arguments:
        case [ast.Name(id=day)] if names[day] == "t" and not _may_be_function(name):
            advice = "To make a quantity change with the day, derive it by a formula that uses t."
            if name == "N":
                advice = "N is the population on day 0; for the living, add up the compartments."
            return InputError(
                "Write {name} without (t). {advice}",
                code="name_with_time",
                name=name[:40],
                advice=advice,
            )
        case [ast.BinOp(left=ast.Name(id=day), op=ast.Sub())] if (
            names[day] == "t" and name[0].isupper() and not _may_be_function(name)
        ):
            return InputError(
                "A rate cannot use an earlier day's {name}. For a delay, add a compartment that "
                "people pass through. For a product, write * before the bracket.",
                code="delay_in_rate",
                name=name[:40],
            )
    return unknown("function", name, FUNCTIONS, where=quote(text))


def _may_be_function(name: str) -> bool:
    return name.lower() in (*FUNCTIONS, "ln", "tan", "ceil", "round")


def _check_call(function: str, arguments: int, text: str) -> None:
    if function in ("min", "max"):
        if arguments < 2:
            raise InputError(
                "{function} takes two or more values in {text!r}.",
                code="needs_several_arguments",
                function=function,
                text=text,
            )
    elif function == "mod":
        if arguments != 2:
            raise InputError(
                "mod takes two values, as in mod(t, 7), in {text!r}.",
                code="needs_two_arguments",
                text=text,
            )
    elif arguments != 1:
        raise InputError(
            "{function} takes one value in {text!r}.",
            code="needs_one_argument",
            function=function,
            text=text,
        )


def _malformed(text: str) -> InputError:
    if re.search("[0-9],[0-9]", text) and not re.search("min|max|mod", text):
        return InputError(
            "Cannot read {text!r}. Write numbers without commas: 0.5, 1000.",
            code="number_with_comma",
            text=text,
        )
    return InputError(
        "{problem} Check its brackets, and write * for every product.",
        code="expression_unreadable",
        problem=Message("Cannot read {text!r}.", {"text": text}),
    )
