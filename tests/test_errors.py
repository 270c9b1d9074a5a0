"""An error keeps its code, values and path wherever it goes."""

import ast
import copy
import pickle
import string
from collections.abc import Iterator
from pathlib import Path

import pytest

import epidash
from epidash.cases.choices import Question
from epidash.errors import InputError, Message, Place
from epidash.simulation.scenario import resolve


def example() -> InputError:
    error = InputError("No {name!r} in {count:,}.", code="unknown_name", name="{x}", count=1000)
    return error.at("flows", 1)


def test_plain_text_is_not_a_template():
    error = InputError('Write {"model": "sir"}.')
    assert (str(error), error.code) == ('Write {"model": "sir"}.', "uncoded")
    assert str(error.within("Line {line}: {error}", line=2)) == 'Line 2: Write {"model": "sir"}.'


def test_a_long_value_is_cut_short_in_the_message_only():
    error = InputError("{name!r}", code="unknown_name", name="x" * 100)
    assert (len(str(error)), error.values["name"]) == (60, "x" * 100)


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda e: pickle.loads(pickle.dumps(e))]
)
def test_prefixes_and_copies_keep_everything(clone):
    original = example()
    error = clone(original.within("Line {line}: {error}", line=2).within("a.toml: {error}"))
    assert str(error) == "a.toml: Line 2: No '{x}' in 1,000."
    assert (error.code, error.path) == ("unknown_name", ("flows", 1))
    assert error.values == {"name": "{x}", "count": 1000}
    assert str(original) == "No '{x}' in 1,000."
    assert clone(Question("place", "Where?", ["Peru"])).options == ["Peru"]


def test_a_page_can_rename_values_at_any_depth():
    inner = Message("See {column}.", {"column": "new_cases"})
    error = InputError("No {column}. {hint}", code="unknown_name", column="new_cases", hint=inner)
    renamed = error.within("{column}: {error}", column="new_cases").map_values(lambda _: "cases")
    assert str(renamed) == "cases: No cases. See cases."


def test_code_and_values_survive_validators():
    with pytest.raises(InputError) as raised:
        resolve({"model": "sir", "interventions": [{"parameter": "beta", "start": "soon"}]})
    error = raised.value
    assert str(error) == "interventions[0].start must be a number, not 'soon'."
    assert (error.code, error.path) == ("not_a_number", ("interventions", 0, "start"))
    assert error.values == {"field": Place(error.path), "value": "soon"}


def test_an_error_about_any_object_can_be_pickled():
    with pytest.raises(InputError) as raised:
        resolve({"model": "sir", "days": lambda: 1})
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def coded_errors() -> Iterator[tuple[str, str, set[str]]]:
    """The place, template and names of values of each error in the source that has a code."""
    for path in Path(epidash.__file__).parent.rglob("*.py"):
        source = path.read_text("utf-8")
        calls = ast.walk(ast.parse(source)) if "code=" in source else ()
        for call in (node for node in calls if isinstance(node, ast.Call) and node.args):
            names = {keyword.arg for keyword in call.keywords}
            first = call.args[0]
            choices = [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]
            for text in choices if "code" in names else ():
                place = f"{path.name}:{call.lineno}"
                assert not isinstance(text, ast.JoinedStr), f"{place}: an f-string is no template"
                if isinstance(text, ast.Constant):
                    yield place, text.value, names


def test_every_field_of_a_template_has_a_value():
    found = list(coded_errors())
    assert len(found) > 150
    for place, template, names in found:
        fields = {
            field for _, field, _, _ in string.Formatter().parse(template) if field is not None
        }
        assert fields <= names, place
