"""An error keeps its code, values and path wherever it goes."""

import copy
import pickle

import pytest

from epidash.cases.choices import Question
from epidash.errors import InputError, Message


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
