"""Narrows a table to one place, and to rows that can be added up without counting anyone twice."""

import itertools
import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from epidash.cases import nesting, words
from epidash.cases.choices import Account, Options
from epidash.cases.columns import column_named
from epidash.cases.layout import Table
from epidash.cases.numbers import ascii_digits
from epidash.errors import InputError, nearest, quote, unknown
from epidash.simulation.countries import country_names

#: Choices for a label column, besides its labels.
ADD_UP, BLANK = "(add all up)", "(blank)"
_MOST_MEASURES = 60
_SAME_TOTAL = 0.02
_MAINLAND_TO_ISLANDS = 10
_MOST_OFFERED = 2000
_LONGEST_MEASURE = 100
_MANY_DATES = 0.2
_MOST_UNKNOWN = 0.25
_AGE_RANGE = re.compile(r"(\d{1,3})\D{1,4}(\d{1,3})|(\d{1,3})\s*\+")


def measure_column(table: Table) -> str | None:
    """The label column that says what each row counts, as in "confirmed" and "died"."""
    for name in table.labels:
        labels = table.labels[name].unique()
        if len(labels) > _MOST_MEASURES or words.says(name, "place", "part"):
            continue
        meanings = [words.meaning(label) for label in labels if len(label) < _LONGEST_MEASURE]
        if any(m.measure not in (None, "other") and not m.rest for m in meanings) and (
            len(labels) == 1 or splits(table, name)
        ):
            return str(name)
    return None


def splits(table: Table, name: str) -> bool:
    """Whether a column tells rows of the same date apart, unlike a remark or a weekday."""
    if table.when.is_unique:
        return False
    pairs = pd.DataFrame({"when": table.when.to_numpy(), "label": table.labels[name].to_numpy()})
    per_date = pairs.drop_duplicates().groupby("when").size()
    return bool(
        (per_date > 1).any()
        if words.says(name, "place", "part")
        else (per_date > 1).mean() > _MANY_DATES
    )


def matching(wanted: str, labels: pd.Series) -> pd.Series:
    """The rows with this label, however it is spelled."""
    different, plain = labels.unique(), words.label_key(wanted)
    if same := [label for label in different if words.label_key(label) == plain]:
        return labels.isin(same)
    keys = {words.key(wanted)}
    for code, name in country_names().items():
        if words.key(wanted) in (spellings := {words.key(code), words.key(name)}):
            keys |= spellings
    return labels.isin([label for label in different if label and words.key(label) in keys])


def as_offered(wanted: str, offered: list[str]) -> str:
    """A label as the list of choices spells it, so that the list does not show it twice."""
    plain = words.label_key(wanted)
    return next((label for label in offered if words.label_key(label) == plain), wanted)


def apply_where(table: Table, options: Options, account: Account) -> Table:
    for column, wanted in options.where.items():
        name = column_named(column, [*table.labels, *table.counts], "where")
        labels = table.labels[name] if name in table.labels else table.counts[name]
        offered = _offered(labels)
        account.settle(f"where.{name}", as_offered(wanted, offered), offered)
        if wanted != ADD_UP:
            keep = labels == "" if wanted == BLANK else matching(wanted, labels)
            if not keep.any():
                raise unknown("label", wanted, labels.unique(), f"where {quote(name)}")
            table = table.rows(keep)
    return table


def _offered(labels: pd.Series) -> list[str]:
    return [*(label or BLANK for label in labels.unique()[:_MOST_OFFERED]), ADD_UP]


def place_columns(table: Table, measures: str | None) -> list[str]:
    """Columns that name places: by their heading, or else the first that splits the dates."""
    names = [name for name in table.labels if name != measures and table.labels[name].any()]
    names = [name for name in names if not nesting.names_levels(name, table.labels[name])]
    headed = [name for name in names if words.says(name, "place")]
    unheaded = (n for n in names if not words.says(n, "part") and splits(table, n))
    return headed or list(itertools.islice(unheaded, 1))


def places(table: Table, columns: list[str]) -> list[str]:
    """Names before codes, and countries before their provinces."""

    def rank(name: str) -> tuple[bool, int]:
        labels = table.labels[name].unique()
        return (
            max(map(len, labels)) <= 3 or words.says(name, "other"),
            int((table.labels[name] == "").any()),
        )

    ranked = sorted(columns, key=rank)
    wordy = [name for name in ranked if not rank(name)[0]] or ranked
    return list(
        dict.fromkeys(p for name in wordy for p in sorted(table.labels[name].unique()) if p)
    )


def in_place(table: Table, place: str, columns: list[str], account: Account) -> Table | None:
    """The place's rows, or None if no label names it."""
    found = {n: mask for n in table.labels if (mask := matching(place, table.labels[n])).any()}
    if not found:
        return None
    names = sorted(found, key=lambda name: (name not in columns, -found[name].sum()))
    widest = found[names[0]].to_numpy()
    # A city inside the region of the same name is no rival; Georgia the state and the country are.
    if rivals := [name for name in names[1:] if (found[name].to_numpy() & ~widest).any()]:
        both = f"{quote(names[0])} and {quote(rivals[0])}"
        question = f"{quote(place)} is in both {both}. Which {names[0]} is meant?"
        either = widest | found[rivals[0]].to_numpy()
        account.ask(f"where.{names[0]}", question, _offered(table.labels[names[0]][either])[:-1])
    rows = table.rows(widest)
    account.taken["place"] = names[:1]
    for name in columns:
        if name != names[0] and _is_wider(table, widest, name, names[0]) and splits(rows, name):
            question = f"There are several places called {quote(place)}. In which {name}?"
            account.ask(f"where.{name}", question, _offered(rows.labels[name])[:-1])
    return rows


def _is_wider(table: Table, inside: np.ndarray, name: str, than: str) -> bool:
    """Whether a column holds the states around a county, not the counties within a state."""
    labels = table.labels[name]
    own = set(labels[inside].unique()) - {""}
    if len(own) < 2 or labels.nunique() > table.labels[than].nunique():
        return False
    return bool(own & set(labels[~inside].unique()))


def full_name(place: str, known: list[str]) -> str:
    """The one place that is this name with an addition, as "Taiwan, China" is. Else the name."""
    wanted = words.key(place)
    if any(words.key(name) == wanted for name in known):
        return place
    longer = [name for name in known if words.key(re.split(r"[,(]", name)[0]) == wanted]
    return longer[0] if len(longer) == 1 else place


def ask_for_level(table: Table, options: Options, account: Account) -> None:
    """Asks where the rows hold both regions and the districts within them."""
    settled = set(map(words.key, options.where))
    for name in table.labels:
        labels = table.labels[name]
        is_open = words.key(name) not in settled and nesting.names_levels(name, labels)
        if is_open and splits(table, name):
            question = f"The rows overlap, as regions and their parts do. Which {quote(name)}?"
            account.ask(f"where.{name}", question, _offered(labels))


def ask_for_place(place: str | None, known: list[str], account: Account) -> None:
    if place is None:
        account.ask(
            "place", f"The file has {len(set(known) - {ADD_UP}):,} places. Which one?", known
        )
    longer = (name for name in known if f" {words.folded(place)} " in f" {words.folded(name)} ")
    suggestion = next(longer, None) or nearest(place, known[:_MOST_OFFERED])
    hint = f" Did you mean {quote(suggestion)}?" if suggestion else ""
    account.ask("place", f"The file has no place {quote(place)}.{hint}", known)


def without_overlap(
    table: Table, sizes: pd.Series, measures: str | None, options: Options, account: Account
) -> tuple[Table, list[str]]:
    """Keeps a total row or else the parts, and gives the columns whose parts are to be added."""
    ask_for_level(table, options, account)
    added: list[str] = []
    asked = {words.key(column) for column in options.where}
    for name in table.labels:
        if table.when.is_unique:
            break
        others = [*added, *([measures] if measures else [])]
        rows = pd.concat([table.when.rename(None), table.labels[others]], axis=1)
        if name == measures or not rows.duplicated().any() or not splits(table, name):
            continue
        if len(rows.drop_duplicates()) == len(
            rows.assign(label_=table.labels[name].to_numpy()).drop_duplicates()
        ):
            continue  # Only another name for parts that are already told apart.
        labels = table.labels[name]
        if words.key(name) in asked:
            whole = next(iter(_named_wholes(labels.unique())), None)
        else:
            whole = _whole(name, labels, sizes, account)
            if whole is None and (outer := nesting.sum_of_others(table.when, labels, sizes)):
                question = (
                    f"The rows overlap: {quote(outer)} is the sum of others in {quote(name)}. "
                    "Which should be used?"
                )
                account.ask(f"where.{name}", question, _offered(labels))
        account.settle(
            f"where.{name}", ADD_UP if whole is None else whole or BLANK, _offered(labels)
        )
        if whole is None:
            added.append(name)
            account.notes.append(f"The {labels.nunique():,} parts in {quote(name)} were added up.")
        else:
            keep = (labels == whole).to_numpy()
            table, sizes = table.rows(keep), sizes[keep]
            account.notes.append(
                f"Of {quote(name)}, only the total {quote(whole or BLANK)} was used."
            )
    return table, added


def _named_wholes(labels: Iterable[str]) -> list[str]:
    return [x for x in labels if words.says_only(x, "whole") or re.fullmatch(r"0+\+", x)]


def _whole(name: str, labels: pd.Series, sizes: pd.Series, account: Account) -> str | None:
    """The label of the rows that sum the others, or None if the labels are parts to add up."""
    totals = sizes.groupby(labels.to_numpy()).sum()
    named = _named_wholes(totals.index)
    if len(named) == 1:
        return str(named[0])
    largest = str(totals.idxmax())
    rest = totals.sum() - totals.max()
    is_near_sum = rest and abs(totals.max() - rest) <= _SAME_TOTAL * rest
    # Two parts can match by chance; an unnamed row or an exact sum of several does not.
    if is_near_sum and (not largest or (len(totals) > 2 and totals.max() == rest)):
        return largest
    # A blank far above the rest is a mainland beside its islands; nearer, it may be their total.
    unclear = "" in totals.index and largest == "" and totals.max() < _MAINLAND_TO_ISLANDS * rest
    # A total also counts those whose age or district is not known, so it can exceed the rest.
    share = totals.max() / rest if rest else 0
    unclear = unclear or (len(totals) > 2 and 1 - _SAME_TOTAL <= share <= 1 + _MOST_UNKNOWN)
    if named or unclear or _ranges_overlap(totals.index) or not words.says(name, "place", "part"):
        question = (
            f"Each date has several rows, which differ in {quote(name)}. Which should be used?"
        )
        account.ask(f"where.{name}", question, _offered(labels))
    return None


def _ranges_overlap(labels: pd.Index) -> bool:
    """Age groups such as 0-59 beside 0-14."""
    matches = (_AGE_RANGE.search(ascii_digits(label)) for label in labels)
    ranges = [(int(m[1] or m[3]), float(m[2] or "inf")) for m in matches if m]
    return any(b[0] < a[1] for a, b in itertools.pairwise(sorted(ranges)))


def require_rows(table: Table) -> None:
    if table.when.empty:
        raise InputError("The file has no rows with a date.", code="no_dated_rows")
