"""Scenarios from books and papers, typed in as a lecturer would. `expected.json` gives sources."""

import json

import pytest

import epidash
from epidash.analysis.extinction import branching_chance
from epidash.cli import main
from tests.handmade import said
from tests.paths import FIXTURES
from tests.simulation.test_indicator_properties import assert_cards_agree_with_table

FOLDER = FIXTURES / "textbook"
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))
NAMES = sorted({path.stem for path in FOLDER.glob("*.json")} - {"expected"})
SLIPS = ("rhs-as-births", "cholera-water-unmarked")
FAR_BEYOND_MEASLES = ("table-peak-above-card", "refused-within-slider-ranges")


def scenario(name):
    return json.loads((FOLDER / f"{name}.json").read_text("utf-8"))


def looked_up(path, case, result):
    match path.split("."):
        case ["indicators", key]:
            return result.indicators[key]
        case ["table", column, day]:
            return result.table[column][int(day)]
        case ["analysis", key]:
            return epidash.analyze(case)[key]
        case ["count", kind]:
            return [each.kind for each in epidash.analyze(case).equilibria].count(kind)
        case ["warns"]:
            return bool(result.warnings)
    assert path == "chance of dying out early, in theory"
    return branching_chance(result)


@pytest.mark.parametrize("name", NAMES)
def test_a_scenario_gives_the_right_numbers(name):
    case = scenario(name)
    result = epidash.simulate(case)
    for check in EXPECTED.get(name, {}).get("checks", ()):
        if "contains" in check:
            assert check["contains"] in said(result)
        elif "lacks" in check:
            assert check["lacks"] not in said(result)
        elif "rtol" in check:
            found = looked_up(check["path"], case, result)
            assert found == pytest.approx(check["expected"], rel=check["rtol"]), check
        else:
            assert looked_up(check["path"], case, result) == check["expected"], check
    assert bool(result.warnings) == (name in (*SLIPS, *FAR_BEYOND_MEASLES))
    if name not in SLIPS:
        assert_cards_agree_with_table(result)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("sirv-closed", "3.00 infections per case, before the susceptible drain away"),
        ("imports", "3.00 infections per case, imported cases aside"),
        ("epimodel-growing", "3.20 infections per case, with the population at its size on day 0"),
        ("fox-rabies-below-K", "once the population settles at 20,000"),
        ("absent-strain", "6.00 for a strain or group that has no cases here"),
        ("kr21-proportions", "End Day 108 under one in a million"),
        ("kr22-proportions", "Peak Day 471 0.047% of people"),
        ("slow-deaths", "Deaths 564"),
        ("backward-bifurcation-cards", "0.88 per case with 95% in V, yet it spreads here"),
        ("kr22-years", "in 20 years, newcomers included"),
        ("kr22-years", "for cases to halve at first; they grow later"),
        ("backward-bifurcation-cards", "Infections 565 million in 20 years"),
        ("regrows-after-20-years", "80% of people before it regrows"),
    ],
)
def test_the_cards_say_what_a_number_means(name, words):
    assert words in said(epidash.simulate(scenario(name)))


def test_water_without_a_unit_is_a_warning_once_it_displaces_people():
    result = epidash.simulate(scenario("shedding-theory-nan") | {"initial": {"W": 500}})
    assert "give them a unit" in result.warnings[0]


@pytest.mark.parametrize("arguments", [["run"], ["run", "--format", "csv"], ["analyze"]])
def test_the_command_line_warns_on_standard_error(arguments, capsys):
    assert main([*arguments, str(FOLDER / "cholera-water-unmarked.json")]) == 0
    printed = capsys.readouterr()
    assert printed.err.startswith("epidash: warning: B gives rise to new cases")
    assert "gives rise" not in printed.out
