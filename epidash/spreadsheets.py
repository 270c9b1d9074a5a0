"""Keeps users' text from running as a formula when a spreadsheet opens a CSV file."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def text_cell(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would calculate, such as =1+1."""
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text
