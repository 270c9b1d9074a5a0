"""How counts are laid on the time axis, what a fit refuses, and the `fit` command."""

import csv
import inspect
import io
import json

import numpy as np
import pandas as pd
import pytest

import epidash
from epidash.cases.choices import Options
from epidash.cli import main
from epidash.fitting.examples import get_example
from epidash.fitting.plan import check_fit
from epidash.fitting.settings import FitSettings
from epidash.simulation.scenario import resolve

SIR = {"model": "sir", "start_date": "2020-01-01"}


def frame(days, counts=5.0, **attrs):
    dates = pd.Timestamp("2020-01-01") + pd.to_timedelta(list(days), unit="D")
    cases = pd.DataFrame({"date": dates, "new_cases": counts})
    cases.attrs = attrs
    return cases


def observed(cases, scenario=SIR, **settings):
    return check_fit(resolve(scenario), cases, FitSettings(free=["beta"], **settings)).observations


@pytest.mark.parametrize(
    ("cases", "starts", "ends"),
    [
        (frame([1, 2, 3, 7]), [0, 1, 2, 6], [1, 2, 3, 7]),
        (frame([7, 14, 28, 35]), [0, 7, 21, 28], [7, 14, 28, 35]),
        (frame([10, 14, 23, 38]), [1, 10, 14, 23], [10, 14, 23, 38]),
        (frame([2, 3, 4, 7], kinds={"new_cases": "cumulative"}), [-np.inf, 2, 3, 4], [2, 3, 4, 7]),
        (frame([5, 12, 26], period="week"), [4, 11, 25], [11, 18, 32]),
        (frame([31, 60, 91], period="month"), [30, 59, 90], [59, 90, 120]),
        (frame([3, 2, 1, 0, -1]), [0, 1, 2], [1, 2, 3]),
        (frame([1, 2, 3, 4], [1, np.nan, 3, 4]), [0, 2, 3], [1, 3, 4]),
        (
            frame([1, 2, 3, 4, 5, 9, 16, 23, 37, 44]),
            [0, 1, 2, 3, 4, 5, 9, 16, 30, 37],
            [1, 2, 3, 4, 5, 9, 16, 23, 37, 44],
        ),
        (frame([7, 14, 21, 22, 23, 24]), [0, 7, 14, 21, 22, 23], [7, 14, 21, 22, 23, 24]),
        (frame([1, 2, 3, 5, 8, 9, 10]), [0, 1, 2, 4, 7, 8, 9], [1, 2, 3, 5, 8, 9, 10]),
    ],
)
def test_what_each_count_covers(cases, starts, ends):
    [reports] = observed(cases).reports
    assert (reports.starts.tolist(), reports.ends.tolist()) == (starts, ends)


@pytest.mark.parametrize("between", [np.nan, 0])
def test_daily_rows_with_weekly_counts(between):
    counts = [9] * 7 + [*[between] * 6, 60] * 2
    found = observed(frame(range(1, 22), counts))
    assert found.reports[0].spans.tolist() == [1] * 7 + [7, 7]
    assert "2 report(s) were taken to cover more than one day" in found.notes[0]


@pytest.mark.parametrize(("monday", "span"), [(30, 3), (11, 1)])
def test_a_monday_holds_the_weekend_if_it_is_large_enough(monday, span):
    days = [day for day in range(1, 38) if day % 7 not in (3, 4)]
    [reports] = observed(frame(days, [monday if day % 7 == 5 else 10 for day in days])).reports
    assert set(reports.spans[reports.counts == monday]) == {span}


@pytest.mark.parametrize(("last_total", "spans"), [(18, [1, 1, 3, 1]), (None, [1, 1, 1, 1])])
def test_a_running_total_shows_that_a_gap_hides_nothing(tmp_path, last_total, spans):
    table = pd.DataFrame({"day": [1, 2, 5, 6], "new cases": [5, 3, 6, 4]})
    if last_total:
        table["total cases"] = [5, 8, 14, last_total]
    table.to_csv(tmp_path / "counts.csv", index=False)
    assert observed(epidash.read_cases(tmp_path / "counts.csv")).reports[0].spans.tolist() == spans


def test_rows_taken_from_a_running_total_keep_their_days(tmp_path):
    days = [2, 3, 6, 7, 9, 10, 12]
    table = pd.DataFrame({"day": days, "total cases": np.square(days)})
    table.to_csv(tmp_path / "counts.csv", index=False)
    cases = epidash.read_cases(tmp_path / "counts.csv")
    part = cases[(cases["day"] >= 6) & (cases["day"] != 9)].reset_index(drop=True)
    assert observed(part).reports[0].starts.tolist() == [3, 6, 9, 10]
    later = cases.assign(day=cases["day"] + 1)
    assert observed(later).reports[0].starts.tolist() == [-np.inf, 3, 4, 7, 8, 10, 11]


def test_day_zero_is_chosen_and_reported():
    found = observed(frame(range(8), [0, 0, 0, 2, 3, 5, 8, 9]), {"model": "sir"})
    assert found.scenario.start_date == "2020-01-03"
    assert "3 Jan 2020" in found.notes[0]


def test_corrections_are_merged_only_for_the_negative_binomial():
    cases = frame(range(1, 7), [4, 9, 2, -5, 7, 3])
    [merged] = observed(cases).reports
    assert (merged.counts.tolist(), merged.spans.tolist()) == ([4, 6, 7, 3], [1, 3, 1, 1])
    assert observed(cases, objective="least-squares").reports[0].counts.min() == -5


@pytest.mark.parametrize(
    ("cases", "arguments", "message"),
    [
        ("cases.csv", {}, "must be a DataFrame"),
        (pd.DataFrame({"new_cases": [1, 2]}), {}, "'date' or a 'day'"),
        (pd.DataFrame({"date": ["1/2/2020"], "new_cases": [1]}), {}, "dates such as"),
        (frame([1, 2, 2]), {}, "2020-01-03 twice"),
        (frame([1, 2, 3], ["1", "many", "3"]), {}, "'many'"),
        (frame([]), {}, "at least one series"),
        (frame([1, 2, 3], 0), {}, "holds no new cases"),
        (frame([-9, -8, -7]), {}, "earlier start date"),
        (frame([4000, 4001, 4002]), {}, "at most 3,650 days"),
        (frame(range(1, 2500)), {}, "at most 2,000"),
        (frame(range(1, 9)), {"hold_out": 7}, "Hold out fewer"),
        (frame(range(1, 9)), {"first": 3}, "first must be a date"),
        (frame(range(1, 9)), {"free": ["betta"]}, "Did you mean 'beta'"),
        (frame(range(1, 9)), {"free": []}, "at least one value"),
        (frame(range(1, 9)), {"bounds": {"beta": (2, 1)}}, "bounds.beta"),
        (frame(range(1, 9)), {"objective": "seir-hcd"}, "needs the seir-hcd model"),
        (frame(range(1, 9)), {"objective": "best"}, "objective must be"),
        (frame(range(1, 9)), {"series": ["current_cases"]}, "needs current_cases"),
        (frame(range(1, 9)).assign(new_deaths=1), {"series": ["new_deaths"]}, "no flow"),
        (frame(range(1, 4)), {"free": ["beta", "gamma"]}, "at least 4 reports"),
    ],
)
def test_a_refusal_names_its_cause(cases, arguments, message):
    with pytest.raises(epidash.InputError, match=message):
        epidash.fit(SIR, cases, **arguments)


def test_every_option_is_an_argument_and_a_flag(capsys):
    with pytest.raises(SystemExit):
        main(["fit", "--help"])
    flags = capsys.readouterr().out
    for function, schema in ((epidash.read_cases, Options), (epidash.fit, FitSettings)):
        assert schema.model_fields.keys() <= inspect.signature(function).parameters.keys()
        assert all(f"--{name.replace('_', '-')}" in flags for name in schema.model_fields)


def test_the_command_fits_two_files(tmp_path, capsys):
    school = get_example("boarding-school")
    scenario, counts = tmp_path / "scenario.json", tmp_path / "counts.csv"
    scenario.write_text(json.dumps(school.scenario))
    counts.write_bytes(school.content())
    assert epidash.read_cases(counts)["current_cases"].max() == 298
    flags = ["--free", "beta,gamma", "--objective", "least-squares", "--format", "json"]
    assert main(["fit", str(scenario), *flags, str(counts)]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == pytest.approx(4121.9, abs=0.1)


def test_the_command_prints_text_and_csv(capsys):
    assert main(["fit", "--example", "boarding-school"]) == 0
    assert "2.255 days" in capsys.readouterr().out
    assert main(["fit", "--example", "boarding-school", "--format", "csv"]) == 0
    beta, *_ = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert float(beta["low"]) < 1.6692 < float(beta["high"])


def test_a_question_names_the_flag_that_settles_it(tmp_path, capsys):
    counts = tmp_path / "counts.csv"
    rows = (f"2020-03-0{day},{place},{day**2}" for day in range(1, 9) for place in ("Peru", "Chad"))
    counts.write_text("\n".join(["date,country,new cases", *rows]))
    assert main(["fit", str(counts), "--model", "sir"]) == 2
    assert "--place " in capsys.readouterr().err
    assert main(["fit", str(counts), "--model", "sir", "--place", "Peru"]) == 0
