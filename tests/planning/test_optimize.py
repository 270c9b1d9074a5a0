import dataclasses
import json

import numpy as np
import pytest

import epidash
from epidash import InputError, optimize
from epidash.cli import main
from epidash.lessons.library import all_lessons
from epidash.planning.aims import Aim
from epidash.planning.answer import find_plan
from epidash.planning.problem import Problem
from epidash.planning.trade_off import trade_off
from epidash.progress import ignore_progress
from epidash.simulation.scenario import resolve
from tests import reference
from tests.lessons import final_sizes
from tests.planning import sir

START, DAYS, FACTOR = (f"interventions.0.{field}" for field in ("start", "days", "factor"))
TIMING = {START: (0, 200), FACTOR: (0, 1)}
CAMPAIGN = {"from": "S", "to": "R", "start": 0, "fraction": 0.1}


def independently(plan):
    window = plan.scenario["interventions"][0]
    return sir.outcomes(window["start"], window["end"] - window["start"], window["factor"])


def test_the_published_optimum_its_fragility_and_its_trade_off():
    answer = find_plan(resolve(sir.scenario()), TIMING, Aim("peak_size"))
    assert answer.values == pytest.approx([86.5, 0.387], abs=0.02)
    assert answer.figures["peak_size"] / sir.N == pytest.approx(0.1506, abs=1e-4)
    assert answer.timing.late / sir.N == pytest.approx(0.246, abs=1e-3)
    early = sir.outcomes(answer.values[0] - 7, sir.WINDOW, answer.values[1])["peak_size"]
    assert answer.timing.early == pytest.approx(early, rel=1e-3)

    curve = trade_off(answer, ignore_progress)
    factors = np.maximum(1 - np.array(curve.costs) / sir.WINDOW, 0.387)[:, None]
    best = sir.outcomes(np.arange(75, 100, 0.05), sir.WINDOW, factors)["peak_size"].min(axis=1)
    assert curve.outcomes == pytest.approx(best, rel=3e-3)
    assert curve.outcomes[0] / sir.N == pytest.approx(0.3005, abs=1e-4)


@pytest.mark.parametrize(
    ("aim", "limits"),
    [
        ("total_infected", {}),
        ("peak_size", {"effort": 12}),
        ("effort", {"peak_size": 120_000}),
        ("total_infected", {"effort": 20, "peak_size": 200_000}),
    ],
)
def test_no_point_of_a_grid_does_better(aim, limits):
    plan = optimize(sir.scenario(), TIMING | {DAYS: (5, 60)}, aim, limits)
    axes = np.arange(70, 111, 2), np.linspace(5, 60, 12), np.linspace(0, 1, 21)
    grid, found = sir.outcomes(*np.ix_(*axes)), independently(plan)
    allowed = np.all([grid[aim] >= 0, *(grid[name] <= most for name, most in limits.items())], 0)
    assert plan.feasible
    assert plan.objective == pytest.approx(found[aim], rel=1e-4)
    assert plan.objective <= grid[aim][allowed].min() * (1 + 1e-3)
    assert all(found[name] <= most * (1 + 1e-6) for name, most in limits.items())


def test_the_mildest_lockdown_fills_the_beds_of_a_model_with_a_hospital():
    window = {"parameter": ["alpha_E", "alpha_I"], "start": 30, "end": 90, "factor": 0.5}
    scenario = {"model": "seir-hcd", "preset": "covid-2020", "interventions": [window]}
    plan = optimize(scenario, TIMING, "effort", {"hospital_peak": 43_600})

    def patients(delay=0, stricter=0):
        (best,) = plan.scenario["interventions"]
        moved = {key: best[key] + delay for key in ("start", "end")}
        moved["factor"] = best["factor"] - stricter
        changes = [{"parameter": name, **moved} for name in best["parameter"]]
        rows = reference.trajectory(plan.scenario | {"interventions": changes}, range(260))
        return (rows["H"] + rows["C"]).max()

    assert 43_500 < patients() <= 43_600
    assert plan.objective == pytest.approx(60 * (1 - plan.values[FACTOR]))
    assert min(patients(delay, stricter=-0.01) for delay in (-2, 0, 2)) > 43_600


def test_a_wave_pushed_past_the_days_shown_or_into_a_rebound_is_no_gain():
    plan = optimize(sir.scenario(days=900, factor=0) | {"days": 60}, {START: (0, 50)}, "peak_size")
    assert plan.objective == pytest.approx(independently(plan)["peak_size"], rel=1e-4)
    assert plan.objective > 0.29 * sir.N
    assert any("after the 60 days shown" in text or "comes back" in text for text in plan.warnings)


def test_a_rebound_after_the_twenty_years_of_the_indicators_counts_and_is_named():
    plan = optimize(sir.scenario(days=6000, factor=0), {START: (0, 20)}, "total_infected")
    assert epidash.simulate(plan.scenario).indicators.total_infected < 100
    assert plan.objective == pytest.approx(sir.outcomes(0, 0, 1)["total_infected"], rel=1e-3)
    assert any("comes back" in text for text in plan.warnings)


def test_an_aim_out_of_reach_gives_the_nearest_plan():
    plan = optimize(sir.scenario(), TIMING, "effort", {"peak_size": 100_000})
    assert not plan.feasible
    assert independently(plan)["peak_size"] / sir.N == pytest.approx(0.1506, abs=1e-4)
    assert "No plan within the bounds" in plan.warnings[0]


def test_values_on_a_bound_or_without_effect_are_named():
    plan = optimize(sir.scenario(), {START: (0, 70), FACTOR: (0.5, 0.5)}, "peak_size")
    assert plan.values == {START: 70, FACTOR: 0.5}
    assert plan.scenario["interventions"][0]["end"] == 70 + sir.WINDOW
    assert plan.warnings == [
        f"{START} is at its upper bound, 70. A wider range may give a better plan."
    ]
    plan = optimize(sir.scenario(), TIMING, "effort", {"peak_size": 400_000})
    assert (plan.objective, plan.values) == (0, {START: 30, FACTOR: 1})
    assert "no help" in plan.warnings[0]
    assert f"{START} makes no difference" in plan.warnings[1]


def test_the_fewest_doses_that_hold_the_peak():
    scenario = sir.scenario(interventions=[], pulses=[CAMPAIGN])
    plan = optimize(scenario, {"pulses.0.fraction": (0, 1)}, "doses", {"peak_size": 100_000})
    s = 1 - plan.values["pulses.0.fraction"]
    assert s - (1 + np.log(sir.R0 * s)) / sir.R0 == pytest.approx(0.1, rel=1e-3)
    assert plan.objective == pytest.approx(sir.N * (1 - s), rel=1e-5)


@pytest.mark.parametrize(
    ("aim", "harm"),
    [("total_deaths", final_sizes.deaths), ("total_infected", final_sizes.infections)],
)
def test_who_gets_a_fixed_number_of_doses(aim, harm):
    scenario = all_lessons()["vaccinate-first"].stage(3).scenario
    doses = 0.14 * scenario.population
    free = {"pulses.0.fraction": (0, 1), "pulses.1.fraction": (0, 1)}
    plan = optimize(scenario.to_dict(), free, aim, {"doses": doses})
    shares = dict(zip(scenario.ages.bands.labels, scenario.ages.bands.shares, strict=True))
    old, young = (sum(map(shares.get, pulse.bands)) for pulse in scenario.pulses)
    found = dict(zip(("old", "young"), plan.values.values(), strict=True))
    assert found["old"] * old + found["young"] * young == pytest.approx(0.14, rel=1e-3)
    grid = [
        harm("ITA", old=given / old, young=(0.14 - given) / young)
        for given in np.linspace(0, 0.14, 11)
    ]
    assert harm("ITA", **found) <= min(grid) * 1.002


@pytest.mark.parametrize(
    ("model", "fields"),
    [
        ("sirs", {"series": {"beta": [[0, 0.3], [80, 0.5], [200, 0.35]]}}),
        (
            "seir-hcd",
            {
                "parameters": {"gamma": 0},
                "interventions": [{"parameter": "a", "start": 9, "end": 50, "value": 4}],
            },
        ),
        ("seihfr", {"pulses": [CAMPAIGN | {"start": 3, "end": 90, "every": 20}]}),
    ],
)
def test_plans_with_different_days_are_solved_together_as_each_is_alone(model, fields):
    first = next(iter(reference.MODELS[model].parameters))
    window = {"parameter": first, "start": 1, "end": 31, "factor": 0.3}
    scenario = reference.scenario(model, **fields)
    scenario["interventions"] = [window, *fields.get("interventions", ())]
    problem, starts = Problem(resolve(scenario), {START: (0, 99)}, []), [0, 9, 47.3]
    figures = problem.figures(np.array(starts)[:, None])
    for index, start in enumerate(starts):
        window |= {"start": start, "end": start + 30}
        alone = epidash.simulate(scenario).indicators
        for name in ("peak_size", "total_infected", "total_deaths"):
            assert figures[name][index].max() == pytest.approx(alone[name], rel=2e-4)


@pytest.mark.parametrize(
    ("window", "effort"),
    [
        ({"parameter": "gamma", "factor": 4, "end": 20}, (1 - 1 / 4) * 10),
        ({"parameter": "beta", "value": sir.GAMMA, "end": 20}, (1 - 1 / sir.R0) * 10),
        ({"parameter": "beta", "factor": 0.9}, 0.1 * (7300 - 10)),
        ({"parameter": "beta", "factor": 0.5, "end": 20, "every": 1000}, 0.5 * 10 * 8),
    ],
)
def test_effort_is_the_cut_in_r0_times_the_days(window, effort):
    scenario = resolve(sir.scenario(interventions=[{"start": 10, **window}]))
    costs = Problem(scenario, {START: (0, 50)}, []).costs(np.array([[10.0]]))
    assert costs["effort"].item() == pytest.approx(effort)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"free": {}}, "free must hold at least 1"),
        ({"free": [START]}, "free must be a table"),
        ({"free": {START: 5}}, "two bounds"),
        ({"free": {START: (0, 1, 2)}}, "two bounds"),
        ({"free": {START: (0, "9")}}, "must be a number"),
        ({"free": {START: (0, float("nan"))}}, "finite"),
        ({"free": {START: (9, 0)}}, "a lower and then an upper bound"),
        ({"free": {FACTOR: (-1, 1)}}, "both from 0"),
        ({"free": {START: (0, 36_500)}}, "At the bounds in free"),
        ({"free": {"interventions.0.end": (0, 9)}}, "Use 'interventions.0.days'"),
        ({"free": {"interventions.1.start": (0, 9)}}, "Did you mean 'interventions.0.start'"),
        ({"free": {"pulses.0.fraction": (0, 1)}}, "unknown value 'pulses.0.fraction'"),
        ({"scenario": {"model": "sir"}}, "no intervention"),
        ({"minimize": "peak"}, "Did you mean 'peak_size'"),
        ({"minimize": "total_deaths"}, "Nobody dies"),
        ({"at_most": {"hospital_peak": 5}}, "bed_share"),
        ({"at_most": {"beds": 5}}, "at_most: unknown quantity 'beds'"),
        ({"at_most": {"effort": -1}}, "at least 0"),
        ({"at_most": 5}, "at_most must be a table"),
        ({"seed": 0.5}, "whole number"),
    ],
)
def test_bad_input_is_refused_before_any_search(changes, message, monkeypatch):
    monkeypatch.delattr(Problem, "figures")
    with pytest.raises(InputError, match=message):
        optimize(**{"scenario": sir.scenario(), "free": TIMING, "minimize": "peak_size"} | changes)


def test_the_command_gives_what_python_does(tmp_path, capsys):
    file = tmp_path / "plan.json"
    file.write_text(json.dumps(sir.scenario(factor=0.387)))
    command = ["optimize", str(file), "--free", f"{START}=0:200", "--minimize", "peak_size"]
    assert main([*command, "--format", "json", "--seed", "3"]) == 0
    plan = optimize(sir.scenario(factor=0.387), {START: (0, 200)}, "peak_size", seed=3)
    assert json.loads(capsys.readouterr().out) == dataclasses.asdict(plan)
    assert main([*command, "--at-most", "peak_size=1e5"]) == 0
    printed = capsys.readouterr()
    assert "The nearest plan" in printed.out
    assert "A week late 246,000" in " ".join(printed.out.split())
    assert "No plan within the bounds" in printed.err
    assert main([*command, "--at-most", "effort=much"]) == 2


def test_the_lesson_shows_the_plan_that_a_search_finds():
    best = all_lessons()["time-a-lockdown"].stage(3).runs["best"].result
    plan = optimize(best.scenario.to_dict(), TIMING, "peak_size")
    assert plan.values == pytest.approx({START: 86.4, FACTOR: 0.39}, abs=0.05)
    assert best.indicators.peak_size == pytest.approx(plan.objective, rel=3e-3)
