import pytest

from epidash.spreadsheets import text_cell


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@A1", "\t=1", "\r=1", "  =1+1"])
def test_text_that_starts_like_a_formula_is_marked_as_text(text):
    assert text_cell(text) == f"'{text}"


@pytest.mark.parametrize("text", ["", "Lockdown", "R0 = 2"])
def test_other_text_is_left_as_it_is(text):
    assert text_cell(text) == text
