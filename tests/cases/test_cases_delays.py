"""Counts by onset, whose last days still wait for late reports."""

import pandas as pd
import pytest

import epidash
from epidash.web.pages.fit.counts_rt import counts_rt
from epidash.web.workspace.fit_state import SerialInterval
from tests.cases.test_cases import read

DAYS = pd.date_range("2021-03-01", "2021-04-09")


def steady_list():
    """Ten onsets a day, reported after 0 to 4 days, as known on the last of `DAYS`."""
    pairs = [(day, day + pd.Timedelta(days=n % 5)) for day in DAYS for n in range(10)]
    rows = (f"P{n},f,{a:%F},{b:%F}" for n, (a, b) in enumerate(pairs) if b <= DAYS[-1])
    return read("|".join(["id,sex,onset,date of report", *rows]), date="onset")


def test_the_page_gives_rt_for_the_last_complete_week():
    shown = counts_rt(steady_list(), SerialInterval(), None, "steady list")
    # The posterior mean for 70 cases caused by 70 is (1 + 70) / (0.2 + 70).
    assert shown["sentence"].startswith("In the week to 5 Apr 2021, Rt was 1.01,")
    assert "last days are left out" in shown["sentence"]


@pytest.mark.parametrize(("last", "is_noted"), [("2021-04-06", True), ("2021-04-05", False)])
def test_a_fit_notes_incomplete_days_in_its_period(last, is_noted):
    fit = epidash.fit({"model": "sir"}, steady_list(), free=["beta"], first="2021-03-30", last=last)
    assert any("from 2021-04-06 on are incomplete" in note for note in fit.notes) == is_noted


@pytest.mark.parametrize(
    ("headings", "is_noted"),
    [("onset date,new cases", True), ("date,new onsets", True), ("date,new cases", False)],
)
def test_without_delays_the_last_week_by_onset_may_be_incomplete(headings, is_noted):
    cases = read("|".join([headings, *(f"{day:%F},{5 + day.day % 3}" for day in DAYS)]))
    notes = epidash.estimate_rt(cases, {"mean": 5, "sd": 3}).attrs["notes"]
    assert any("from 2021-04-03 on may be incomplete" in note for note in notes) == is_noted
