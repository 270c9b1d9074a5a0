"""Tables that stand side by side, each with dates of its own."""

import itertools
import re

import numpy as np
import pandas as pd

from epidash.cases import columns
from epidash.cases.choices import Account, Options
from epidash.errors import quote

# What tells a repeated heading from the first.
_POSITION = re.compile(r" \(\d+\)$")
_MOST_COLUMNS = 200


def stacked(
    body: pd.DataFrame, positions: pd.Index, options: Options, account: Account
) -> pd.DataFrame:
    """Puts such tables one below the other. `positions` are the columns' places in the file."""
    names = list(body.columns)
    if len(names) != len(positions) or len(names) > _MOST_COLUMNS:
        return body
    # A table begins after an empty column, or where the first heading comes again.
    is_start = (np.diff(positions) > 1) | [_POSITION.sub("", n) == names[0] for n in names[1:]]
    if not is_start.any():
        return body
    dated = [name for name in names if columns.holds_dates(name, body[name])]
    counts = [n for n in names if n not in dated and columns.holds_numbers(body[n])]
    blocks: list[list[str]] = []
    for start, end in itertools.pairwise([0, *(np.flatnonzero(is_start) + 1), len(names)]):
        block = names[start:end]
        if not blocks or all(
            set(b) & set(dated) and set(b) & set(counts) for b in (block, blocks[-1])
        ):
            blocks.append([])
        blocks[-1] += block
    if len(blocks) < 2:
        return body
    first, *later = (next(name for name in block if name in dated) for block in blocks)
    if options.date in later or all(body[name].equals(body[first]) for name in later):
        return body
    labels = [name for name in blocks[0] if name not in counts and name != first]
    tables = []
    for block, date in zip(blocks, (first, *later), strict=True):
        # The same headings over other dates carry the first table on.
        carries_on = not (body[date].isin(body[first]) & (body[date] != "")).any()
        same = blocks[0] if carries_on else labels
        shared = {n: _POSITION.sub("", n) for n in block if _POSITION.sub("", n) in same}
        table = body[block].rename(columns=shared | {date: first})
        table = table.assign(**{name: body[name] for name in labels if name not in table})
        tables.append(table[(body[block] != "").any(axis=1)])
    listed = ", ".join(map(quote, (first, *later)))
    account.notes.append(f"Tables side by side were each read with their own dates: {listed}.")
    return pd.concat(tables).fillna("")
