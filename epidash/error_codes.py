"""The code of each kind of bad input. Code branches on these, and never on a message's words.

A code's message is where it is raised: search for `code="the_code"`.
"""

from typing import Literal

ErrorCode = Literal[
    # Fitting
    "counts_invalid",
    "counts_missing",
    "counts_without_flow",
    "no_counts",
    # Anywhere
    "uncoded",
    "unknown_name",
]
