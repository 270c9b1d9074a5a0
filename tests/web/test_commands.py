"""The page's edits, pasted series, comparisons and hospital load."""

import base64
import math

import numpy as np
import pytest
from scipy.optimize import brentq

import epidash
from epidash import InputError
from epidash.models.library import all_models
from epidash.simulation.comparison import difference, effect_sentence
from epidash.simulation.series_text import read_series
from epidash.simulation.study import our_figures, study_runs
from epidash.web.pages.compare import page as compare
from epidash.web.pages.explore import page as explore
from epidash.web.workspace import MAX_PINS, Pin, Workspace
from tests import reference
from tests.commands import apply

SIR = reference.scenario("sir", parameters={"beta": 0.3, "gamma": 0.1})
HALVED = SIR | {"interventions": [{"parameter": "beta", "start": 0, "factor": 0.5}]}


def after(scenario, *commands):
    workspace = Workspace(scenario=scenario)
    for name, argument in commands:
        workspace = apply(name, workspace, argument).workspace
    return workspace


def sir_size_and_peak(r0, population=1e6, infected=10):
    """Kermack and McKendrick's final size, and the peak from the same invariant."""
    s0 = 1 - infected / population
    left = brentq(lambda s: math.log(s / s0) + r0 * (1 - s), 1e-9, 1 / r0)
    return population * (1 - left), population * (1 - (1 + math.log(r0 * s0)) / r0)


@pytest.mark.parametrize("model_id", all_models())
def test_every_ready_made_intervention_changes_the_run(model_id):
    start = after({"model": "sir"}, ("open_query", f"?model={model_id}")).scenario
    untouched = epidash.simulate(start).table
    for index in range(len(all_models()[model_id].measures)):
        changed = after(start, ("add_change", f"measure:{index}")).scenario
        assert not np.allclose(epidash.simulate(changed).table["I"], untouched["I"], rtol=1e-3)


def test_a_factor_can_be_restated_as_a_value_and_back():
    as_value = after(HALVED, ("switch_effect", [0, "value"])).scenario
    assert as_value["interventions"] == [{"parameter": "beta", "start": 0, "value": 0.15}]
    back = after(as_value, ("switch_effect", [0, "factor"])).scenario
    assert back["interventions"] == HALVED["interventions"]


def test_a_series_is_typed_in_the_unit_of_its_slider():
    typed = after(SIR, ("set_series", ["gamma", "0 10\n30 4\n60 never"]))
    assert typed.scenario["series"] == {"gamma": [[0, 0.1], [30, 0.25], [60, 0]]}


def test_interventions_follow_to_another_model_only_where_they_fit():
    burials = {"parameter": "beta_F", "start": 60, "factor": 0.2}
    ebola = {"model": "seihfdr", "preset": "liberia-2014", "interventions": [burials]}
    assert after(ebola, ("choose_model", "seihfr")).scenario["interventions"] == [burials]
    workspace, notice = apply("choose_model", Workspace(scenario=ebola), "sir")
    assert workspace.scenario["interventions"] == []
    assert "cannot keep the intervention “Spread at funerals”" in notice


@pytest.mark.parametrize(
    ("scenario", "commands", "message"),
    [
        (SIR, [("pin", "")] * (MAX_PINS + 1), "At most 8 runs"),
        (
            HALVED | {"interventions": HALVED["interventions"] * 50},
            [("add_change", "parameter:beta")],
            "at most 50 interventions",
        ),
        (SIR, [("add_change", "parameter:betta")], "beta"),
        (SIR, [("switch_effect", [0, "value"])], "no intervention 1"),
        ({"model": "seir-hcd"}, [("set_series", ["a", "0 1\n5 9"])], "cannot be 9 on day 5"),
        (SIR, [("load_file", base64.b64encode(b"day,cases"))], "not valid JSON at line 1"),
    ],
)
def test_a_refused_command_says_why(scenario, commands, message):
    with pytest.raises(InputError, match=message):
        after(scenario, *commands)


@pytest.mark.parametrize(
    "text",
    [
        "0 0.5\n20 4",
        "0,0.5\r\n20,4\r\n",
        "20, 4\n\n0, 0.5",
        "0 0,5\n20 4 %",
        "\ufeffДень;Индекс\n0;0,5\n20;4\n;",
        'Index of self-isolation\n# Source: survey 2020\n"day","index"\n"0","0.5"\n"20","4"',
        "\t0\t0,5\t\n\t20\t4\t",
        "2020-03-01,0.5\n2020/03/21,4",
        "01.03.2020\t0,5\n21.03.2020\t4",
        "1 Mar 2020,0.5\n21 March 2020 4",
    ],
)
def test_pasted_series_are_read(text):
    assert read_series(text, "2020-03-01") == [(0, 0.5), (20, 4)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("day,index", "needs 1 to 2,000 lines"),
        ("O 1\n5 2", "Line 1: 'O' is not a day"),
        ("#DIV/0!\t1\n5\t2", "Line 1: '#DIV/0!' is not a day"),
        ("0 1\n0 2", "Line 2: day 0 is listed twice"),
        ("5\t1\n\t0,5", "Line 2: '0,5' is not two columns"),
        ("0 1 2", "not two columns"),
        ("0 n/a", "'n/a' is not a number"),
        ("1,000\t2", "ambiguous"),
        ("01/03/2020\t2", "a date like 2020-03-25"),
        ("43891\t2", "If it is a date"),
        ("2020-03-01\t2", "need the date of day 0"),
    ],
)
def test_a_series_that_could_be_misread_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_series(text, None)


def test_differences_match_the_closed_forms():
    (size, peak), (smaller_size, lower_peak) = sir_size_and_peak(3), sir_size_and_peak(1.5)
    found = difference(epidash.simulate(HALVED), epidash.simulate(SIR))
    assert found.infections_averted == pytest.approx(size - smaller_size, rel=1e-4)
    assert found.peak_lowered == pytest.approx(peak - lower_peak, rel=1e-4)
    assert found.deaths_averted is None
    days = np.arange(0, 365, 0.01)
    early, late = (reference.trajectory(each, days)["I"].idxmax() for each in (SIR, HALVED))
    assert found.peak_delayed == pytest.approx(late - early, abs=0.02)


def test_a_peak_that_remains_is_not_called_100_per_cent_lower():
    stopped = SIR | {"interventions": [{"parameter": "beta", "start": 5, "factor": 0}]}
    assert "over 99.9% lower" in effect_sentence(epidash.simulate(stopped), epidash.simulate(SIR))


def test_compare_measures_interventions_of_one_run_against_doing_nothing():
    def names(workspace):
        return [row["cells"][0][0] for row in compare.live(workspace)["table"]["rows"]]

    assert names(Workspace(scenario=HALVED)) == ["Doing nothing", "Current run"]
    pinned = after(HALVED, ("pin", "Halved"))
    assert names(pinned) == ["Doing nothing", "Halved"]
    dated = pinned.with_scenario(pinned.scenario | {"start_date": "2020-01-01"})
    assert names(dated) == ["Doing nothing", "Halved"]
    assert names(pinned.with_scenario({"model": "seird"})) == ["Halved", "Current run"]


@pytest.mark.parametrize(("page", "chart"), [(explore, "curves"), (compare, "comparison")])
def test_names_stay_text_in_charts(page, chart):
    workspace = Workspace(scenario=HALVED, pins=(Pin(name="<b>", scenario=SIR),))
    assert "&lt;b&gt;" in [t["name"] for t in page.live(workspace)["figures"][chart]["data"]]


@pytest.mark.parametrize(("start", "count"), [(0, 5), (1, 5), (2, 6), (3, 6)])
def test_the_study_is_close_to_the_published_figures(start, count):
    runs = study_runs("sierra-leone-2014", start)
    assert len(runs) == len(study_runs("liberia-2014", start)) == count
    for run in runs:
        ours = our_figures(epidash.simulate(run.scenario))
        assert run.published
        for key, published in run.published.items():
            # The thesis read its figures off a coarse grid.
            close = {"abs": 0.6} if key.endswith("pct") else {"abs": 4, "rel": 0.03}
            assert ours[key] == pytest.approx(published, **close), (run.name, key)


# SEIR-HCD regrows years after its end, which the indicators leave out.
@pytest.mark.parametrize(
    ("model", "wards", "last_day"), [("seihfr", ["H"], 1500), ("seir-hcd", ["H", "C"], 365)]
)
def test_hospital_load_matches_an_independent_solution(model, wards, last_day):
    scenario = reference.scenario(model, beds_per_1000=2, beds_free=0.25)
    step = 0.02
    load = reference.trajectory(scenario, np.arange(0, last_day, step))[wards].sum(axis=1)
    found = epidash.simulate(scenario).indicators
    assert found.hospital_peak == pytest.approx(load.max(), rel=1e-4)
    assert found.days_over_capacity == pytest.approx(step * (load > 500).sum(), abs=0.1)
    assert found.days_over_capacity > 0
