"""Values from the sources: Yausheva 2016, Legrand 2007 and Parsamanesh 2020."""

import csv
import math

import pytest

import epidash
from tests.paths import ROOT

# The result tables of O. A. Yausheva, Mathematical model of the Ebola epidemic, 2016.
TABLE = ROOT / "presets" / "published" / "yausheva-2016.csv"
ROWS = list(csv.DictReader(TABLE.read_text("utf-8").splitlines()))

SIERRA_LEONE, LIBERIA, CONGO = "sierra-leone-2014", "liberia-2014", "dr-congo-1995"
ROUTES = ("beta_I", "beta_H", "beta_F")


def run(model, preset, **fields):
    return epidash.simulate({"model": model, "preset": preset, **fields})


def test_the_table_is_whole():
    assert len(ROWS) == 22


@pytest.mark.parametrize(
    "row", ROWS, ids="{0[model]}-k{0[k]}-E{0[initial_E_pct]}-I{0[initial_I_pct]}".format
)
def test_thesis_row(row):
    """The limits are wide because the thesis truncates values read off a coarse grid."""
    initial = {c: f"{row[f'initial_{c}_pct']}%" for c in "EI" if float(row[f"initial_{c}_pct"])}
    parameters = {"k": float(row["k"])} if row["k"] else {}
    found = run(row["model"], row["preset"], initial=initial, parameters=parameters).indicators
    one_percent = 6_380_000 / 100
    shares = {name: people / one_percent for name, people in found.at_end.items()}
    shares["removed"] = shares["R"] + shares.get("D", 0)

    assert found.peak_day == pytest.approx(float(row["peak_day"]), abs=2.5)
    assert found.peak_size / one_percent == pytest.approx(float(row["peak_pct"]), abs=0.1)
    assert found.end_day == pytest.approx(float(row["end_day"]), abs=4.5)
    for name in ("S", "R", "D", "removed"):
        if published := row[f"{name}_end_pct"]:
            assert shares[name] == pytest.approx(float(published), abs=0.35), name


@pytest.mark.parametrize(
    ("preset", "parts", "total"),
    [
        (SIERRA_LEONE, (1.0926, 0.2475, 0.4346), 1.7748),
        (LIBERIA, (1.3545, 0.4021, 0.5602), 2.3168),
        (CONGO, (0.4986, 0.4243, 1.7711), 2.694),
    ],
)
def test_ebola_r0_by_route(preset, parts, total):
    assert run("seihfr", preset).indicators.r0 == pytest.approx(total, abs=1e-4)
    for route, part in zip(ROUTES, parts, strict=True):
        others_off = {other: 0 for other in ROUTES if other != route}
        assert run("seihfr", preset, parameters=others_off).indicators.r0 == pytest.approx(
            part, abs=1e-4
        )


@pytest.mark.parametrize(("preset", "r0"), [(SIERRA_LEONE, 1.6840), (LIBERIA, 2.1986)])
def test_ebola_r0_with_natural_immunity(preset, r0):
    assert run("seihfdr", preset).indicators.r0 == pytest.approx(r0, abs=1e-4)


@pytest.mark.parametrize(
    ("preset", "durations", "expected"),
    [
        (SIERRA_LEONE, (4.12, 6.26, 15.88, 20, 10.38), (0.7765, 0.7251, 0.1989)),
        (LIBERIA, (3.24, 10.07, 15.88, 15, 13.31), (0.5405, 0.4567, 0.1975)),
    ],
)
def test_derived_ebola_shares(preset, durations, expected):
    """Each share weighs two exit rates, so it shows in how fast its compartment empties."""
    to_hospital, death_in_hospital, discharge, recovery, death = (1 / d for d in durations)

    def exit_rate(name, **parameters):
        parameters |= dict.fromkeys(ROUTES, 0)
        table = run("seihfr", preset, parameters=parameters, initial={name: 1e6}).table
        return math.log(table[name][0] / table[name][10]) / 10

    at_home = exit_rate("I", theta=0)
    delta_1 = (at_home - recovery) / (death - recovery)
    delta_2 = (exit_rate("H") - discharge) / (death_in_hospital - discharge)
    theta_1 = (exit_rate("I") - at_home) / (to_hospital - at_home)
    assert (delta_1, delta_2, theta_1) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("days", [365, 1000])
@pytest.mark.parametrize(
    ("preset", "size", "day"), [(SIERRA_LEONE, 213_609, 435.7), (LIBERIA, 780_810, 180.8)]
)
def test_sir_peak_from_one_case(preset, size, day, days):
    found = run("sir", preset, initial={"I": 1}, days=days).indicators
    assert found.peak_size == pytest.approx(size, abs=1)
    assert found.peak_day == pytest.approx(day, abs=0.06)


def test_a_slow_start_under_one_person_is_no_end():
    result = run("seihfr", SIERRA_LEONE, initial={"I": 1}, parameters={"beta_I": 0.08})
    assert result.table["I"].loc[1:63].max() < 1 < result.table["I"][65]
    assert result.indicators.peak_day == pytest.approx(927, abs=1)
    assert result.indicators.end_day == pytest.approx(1815, abs=1)


def test_sis_example():
    found = run("sis", "sis-example").indicators
    assert found.r0 == pytest.approx(2.5)
    assert dict(found.at_end) == pytest.approx({"S": 40, "I": 60}, rel=1e-5)


@pytest.mark.parametrize(
    ("parameters", "r0", "state"),
    [({}, 1.12, (1_000_000, 66_667, 800_000)), ({"q": 0.8}, 0.88, (880_000, 0, 1_120_000))],
)
def test_svis_example(parameters, r0, state):
    result = run("svis-mass-action", "svis-example", parameters=parameters, days=1000)
    assert result.indicators.r0 == pytest.approx(r0)
    assert list(result.table.loc[0, ["S", "I", "V"]]) == pytest.approx(
        [1_000_000, 400_000, 500_000]
    )
    assert list(result.table.loc[1000, ["S", "I", "V"]]) == pytest.approx(state, abs=1)


def test_svis_threshold():
    assert run(
        "svis-mass-action", "svis-example", parameters={"q": 0.5}
    ).indicators.r0 == pytest.approx(1)


def test_wuhan_r0():
    assert run("siuwr", "wuhan-2020").indicators.r0 == pytest.approx(4.135, abs=1e-3)
