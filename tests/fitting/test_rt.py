"""Rt from counts, against EpiEstim's published example and closed forms."""

import json

import numpy as np
import pandas as pd
import pytest

import epidash
from epidash import InputError
from epidash.cli import main
from epidash.fitting.serial_interval import interval_weights

# Influenza in a school, 2009, as EpiEstim gives it.
COUNTS = [1, 1, 0, 2, 5, 3, 3, 3, 6, 2]
WEIGHTS = [0, 0.233, 0.359, 0.198, 0.103, 0.053, 0.027, 0.014, 0.007, 0.003, 0.002, 0.001]
PUBLISHED = [1.7356, 1.7490, 1.5370]
DATES = pd.date_range("2009-04-27", periods=10)


@pytest.mark.parametrize(
    "cases",
    [
        COUNTS,
        np.array(COUNTS),
        pd.Series(COUNTS),
        pd.DataFrame({"day": range(1, 11), "new_cases": COUNTS}).iloc[::-1],
    ],
    ids=["list", "array", "series", "reversed table"],
)
def test_the_published_example(cases):
    found = epidash.estimate_rt(cases, WEIGHTS)
    assert list(found) == ["day", "rt", "low", "high"]
    assert found["day"].tolist() == [8, 9, 10]
    assert found["rt"].tolist() == pytest.approx(PUBLISHED, abs=1e-4)
    assert found["low"][0] == pytest.approx(1.0286, abs=1e-4)


def test_a_mean_and_an_sd_give_the_published_weights():
    assert interval_weights({"mean": 2.6, "sd": 1.5})[:12] == pytest.approx(WEIGHTS, abs=6e-4)


@pytest.mark.parametrize(("mean", "sd"), [(1.5, 3), (4.7, 2.9), (15.3, 9.3), (5, 0.01)])
def test_the_weights_keep_the_mean(mean, sd):
    weights = interval_weights({"mean": mean, "sd": sd})
    assert weights.sum() == pytest.approx(1, abs=1e-6)
    assert weights @ np.arange(len(weights)) == pytest.approx(mean, abs=1e-4)


@pytest.mark.parametrize("growth", [-0.05, 0, 0.1])
def test_steady_growth_gives_the_euler_lotka_number(growth):
    counts = 1e6 * np.exp(growth * np.arange(60))
    expected = 1 / (np.array(WEIGHTS) @ np.exp(-growth * np.arange(12)))
    assert epidash.estimate_rt(counts, WEIGHTS, 3)["rt"].iloc[-1] == pytest.approx(expected, 1e-4)


def test_a_window_that_nobody_could_have_infected_has_no_estimate():
    found = epidash.estimate_rt([0] * 20 + COUNTS, WEIGHTS).set_index("day")["rt"]
    assert found.loc[:21].isna().all()
    assert found.loc[28:].tolist() == pytest.approx(PUBLISHED, abs=1e-4)


def test_a_missing_day_is_filled_in_and_said():
    cases = pd.DataFrame({"date": DATES, "new_cases": COUNTS}).drop(6)
    found = epidash.estimate_rt(cases, WEIGHTS)
    assert found["rt"].tolist() == pytest.approx(PUBLISHED, abs=1e-4)
    assert found["date"].tolist() == DATES[7:].tolist()
    assert any("missing day" in note for note in found.attrs["notes"])


@pytest.mark.parametrize(
    ("cases", "interval", "window", "message"),
    [
        (COUNTS, WEIGHTS[1:], 7, "must start with 0"),
        (COUNTS, [], 7, "must start with 0"),
        (COUNTS, [0, -1, 2], 7, "at least 0"),
        (COUNTS, 4.7, 7, "must be a list"),
        (COUNTS, {"mean": 1, "sd": 2}, 7, "mean must be above 1"),
        (COUNTS, {"mean": 4}, 7, "sd is required"),
        (COUNTS, WEIGHTS, 0, "window must be at least 1"),
        (COUNTS, WEIGHTS, 10, "at least 11 days"),
        ([], WEIGHTS, 7, "the data have none"),
        ([1, "many", 3], WEIGHTS, 1, "not 'many'"),
        ("cases.csv", WEIGHTS, 7, "must be a DataFrame"),
        (pd.DataFrame({"day": range(0, 70, 7), "new_cases": COUNTS}), WEIGHTS, 7, "7 days apart"),
    ],
)
def test_bad_input_is_named(cases, interval, window, message):
    with pytest.raises(InputError, match=message):
        epidash.estimate_rt(cases, interval, window)


def test_the_command_reads_a_running_total(tmp_path, capsys):
    path = tmp_path / "school.csv"
    pd.DataFrame({"date": DATES, "total cases": np.cumsum(COUNTS)}).to_csv(path, index=False)
    weights = ",".join(map(str, WEIGHTS))
    assert main(["rt", str(path), "--weights", weights, "--format", "json"]) == 0
    rows = json.loads(capsys.readouterr().out)["table"]
    assert [row["rt"] for row in rows] == pytest.approx(PUBLISHED, abs=1e-4)
    assert rows[0]["date"] == "2009-05-04"
    assert main(["rt", str(path), "--mean", "2.6", "--sd", "1.5"]) == 0
    assert "2009-05-04  1.74  1.03 to 2.62" in capsys.readouterr().out
    assert main(["rt", str(path), "--mean", "2.6"]) == 2
