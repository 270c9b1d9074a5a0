"""Pages, exports, fits and lessons for other units, shares, time units and repeating spells."""

import base64
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

from epidash.errors import InputError
from epidash.fitting.engine import run_fit
from epidash.fitting.plan import check_fit
from epidash.fitting.settings import FitSettings
from epidash.lessons.settings import with_values
from epidash.simulation.scenario import resolve
from epidash.web.components import beds, fields
from epidash.web.exports.downloads import download
from epidash.web.pages.analyse import page as analyse
from epidash.web.pages.compare import page as compare
from epidash.web.pages.explore import page as explore
from epidash.web.pages.present import page as present
from epidash.web.workspace import Workspace
from epidash.web.workspace.commands.what_if import add_change

SIR = """
name = "Own"
infected = ["I"]
prevalence = ["I"]
flows = [
    { from = "S", to = "I", rate = "beta*S*I/N", kind = "infection" },
    { from = "I", to = "R", rate = "gamma*I" },
]
[parameters]
beta = { default = 0.4, range = [0, 1] }
gamma = { default = 0.2, range = [0.05, 1], show = "days" }
[compartments]
S = "S"
I = "I"
R = "R"
"""
# B decays on its own, so it is 5,000,000 e^(-t/10).
WATER = SIR.replace("flows = [", 'flows = [{ from = "B", rate = "B/10" },') + (
    'B = { label = "Bacteria", unit = "cells per ml" }'
)
PEOPLE = {"model": {"source": SIR}, "population": 1000, "initial": {"I": 1}, "days": 120}
SHARES = PEOPLE | {"population": 1, "initial": {"I": 1e-6}, "days": 200}
WITH_WATER = PEOPLE | {"model": {"source": WATER}, "initial": {"I": 1, "B": 5e6}}
UNDIVIDED = PEOPLE | {"model": {"source": SIR.replace("/N", "")}}
# With R0 = 2, SIR peaks at 1 - (1 + ln 2)/2 of the population.
PEAK_PERCENT = 100 * (1 - (1 + np.log(2)) / 2)


def workspace(scenario, **more):
    return Workspace.read({"scenario": scenario, **more}, "The test")


def chart(scenario, **more):
    return explore.live(workspace(scenario, **more))["figures"]["curves"]


def curve(figure, name):
    """A trace's values, and the layout of its axis."""
    trace = next(each for each in figure["data"] if each["name"].startswith(name))
    values = np.frombuffer(base64.b64decode(trace["y"]["bdata"]), "<f4")
    return values, figure["layout"]["yaxis" + trace.get("yaxis", "y")[1:]]


def sheet(scenario, name):
    content = download("xlsx", workspace(scenario), "").content
    return list(openpyxl.load_workbook(io.BytesIO(content))[name].values)


def holidays(**changes):
    spell = {"parameter": "beta", "factor": 0.2, "start": 10, "end": 17, "every": 30}
    return PEOPLE | {"interventions": [spell | changes]}


@pytest.mark.parametrize("view", [{}, {"split": False}, {"percent": True, "log": True}], ids=str)
def test_a_unit_has_its_own_axis_and_is_never_a_share(view):
    figure = chart(WITH_WATER, view=view)
    values, axis = curve(figure, "Bacteria")
    assert values[:30] == pytest.approx(5e6 * np.exp(-np.arange(30) / 10), rel=1e-5)
    assert (axis["title"]["text"], axis["ticksuffix"]) == ("cells per ml", "")
    assert axis is not curve(figure, "S")[1]


def test_a_unit_is_no_part_of_the_people():
    states = analyse.live(workspace(WITH_WATER, analyse={"view": "equilibria"}))["states"]
    assert states["rows"][0]["cells"][1] == ["1,000 (100%)"]
    assert states["rows"][3]["cells"][1] == ["0 cells per ml"]
    assert ("Bacteria on day 0", "B", 5e6, "cells per ml") in [
        row[:4] for row in sheet(WITH_WATER, "Parameters")
    ]
    # Without an R to go to, a new campaign takes the last compartment of people.
    source = WATER.replace("R = ", "Z = ").replace('to = "R"', 'to = "Z"')
    edited = add_change(workspace(WITH_WATER | {"model": {"source": source}}), "pulse")
    assert edited.workspace.scenario["pulses"][0]["to"] == "Z"


def test_shares_read_as_per_cent_down_to_one_in_a_million():
    values, axis = curve(chart(SHARES, view={"log": True}), "I")
    assert axis["ticksuffix"] == "%"
    assert values[0] == pytest.approx(1e-4)
    assert np.nanmax(values) == pytest.approx(PEAK_PERCENT, rel=1e-3)
    milestone = present.live(workspace(SHARES))["playback"]["milestones"][0]
    assert milestone["text"].startswith("Peak: 15% on")


def test_people_and_shares_meet_only_in_per_cent():
    pins = [{"name": "Shares", "scenario": SHARES}]
    figure = chart(PEOPLE | {"days": 200}, pins=pins)
    for name in ("I", "Shares"):
        assert curve(figure, name)[0].max() == pytest.approx(PEAK_PERCENT, rel=0.01)
    table = compare.live(workspace(PEOPLE, pins=pins))["table"]
    for column in ("Infections averted", "Peak lowered"):
        assert table["rows"][1]["cells"][table["columns"].index(column)] == ["–"]


def test_warnings_reach_every_page_and_export():
    for page in (explore, present, compare, analyse):
        assert page.live(workspace(PEOPLE))["warnings"] == []
        assert "R₀ is 2,000" in page.live(workspace(UNDIVIDED))["warnings"][0]
    pinned = compare.live(workspace(PEOPLE, pins=[{"name": "Slip", "scenario": UNDIVIDED}]))
    assert pinned["warnings"][0].startswith("“Slip”: R₀ is 2,000")
    assert "R₀ is 2,000" in download("report", workspace(UNDIVIDED), "").content.decode()
    assert "R₀ is 2,000" in sheet(UNDIVIDED, "Warnings")[1][1]


def test_a_duration_tells_the_browser_its_time_unit():
    model = resolve({"model": {"source": f'time_unit = "week"{SIR}'}}).model
    assert fields.parameter_props("gamma", model.parameters["gamma"])["show"] == "days per week"


def test_the_note_on_beds_is_only_for_models_that_ignore_them():
    assert beds.beds_note(resolve({"model": "seihfdr"}).model)
    assert not beds.beds_note(resolve({"model": "hospital-overflow"}).model)


@pytest.mark.parametrize(
    ("scenario", "spells"),
    [
        (holidays(), [(10, 17), (40, 47), (70, 77), (100, 107)]),
        (holidays() | {"days": 45}, [(10, 17), (40, 45)]),
        (holidays(end=11, every=4) | {"days": 700}, [(10, 700)]),
    ],
)
def test_every_spell_is_shaded(scenario, spells):
    shapes = chart(scenario)["layout"]["shapes"]
    assert [(each["x0"], each["x1"]) for each in shapes if each["type"] == "rect"] == spells


def test_exports_describe_the_repeat():
    when = sheet(holidays(), "Interventions")[1][2]
    assert when == "from day 10 until day 17, and again every 30 days"


def test_a_lesson_keeps_the_length_of_a_repeating_spell():
    moved = with_values(resolve(holidays()), {"intervention1.start": 25}).interventions[0]
    assert (moved.start, moved.end) == (25, 32)


def test_a_fit_moves_a_repeating_spell_whole_and_leaves_other_units_out_of_the_population():
    def change(day, state):
        is_holiday = day >= 20 and (day - 20) % 30 < 7
        infections = 0.4 * (0.2 if is_holiday else 1) * state[0] * state[1] / 1000
        return [-infections, infections - 0.2 * state[1]]

    days = np.arange(1.0, 61)
    ill = solve_ivp(change, (0, 60), [999, 1], t_eval=days, max_step=0.05, rtol=1e-8).y[1]
    scenario = resolve(holidays() | {key: WITH_WATER[key] for key in ("model", "initial")})
    start = "interventions.0.start"
    settings = FitSettings(objective="least-squares", free=(start,), bounds={start: (5, 30)})
    fit = run_fit(scenario, pd.DataFrame({"day": days, "current_cases": ill}), settings)
    spell = fit.scenario["interventions"][0]
    assert (spell["start"], spell["end"]) == pytest.approx((20, 27), abs=0.05)


@pytest.mark.parametrize(
    ("prevalence", "settings", "reason"),
    [
        ("B", {"cases_are": "onsets"}, "^B counts 'cells per ml', not people"),
        ("I", {"free": ("initial.R",), "bounds": {"initial.R": (999.5, 1000)}}, "^No values"),
    ],
)
def test_a_fit_that_cannot_start_says_why(prevalence, settings, reason):
    source = WATER.replace('prevalence = ["I"]', f'prevalence = ["{prevalence}"]')
    cases = pd.DataFrame({"day": range(1, 11), "new_cases": range(1, 11)})
    with pytest.raises(InputError, match=reason):
        run_fit(resolve(WITH_WATER | {"model": {"source": source}}), cases, FitSettings(**settings))


def test_a_fit_needs_a_population_and_does_not_bound_a_unit_by_it():
    cases = pd.DataFrame({"day": range(1, 11), "new_cases": range(1, 11)})
    with pytest.raises(InputError, match="Counts need a population"):
        check_fit(resolve(SHARES), cases, FitSettings())
    bacteria = check_fit(resolve(WITH_WATER), cases, FitSettings()).available["initial.B"]
    assert bacteria.quantity.unit == "cells per ml"
    assert bacteria.bounds[0] < 5e6 < bacteria.bounds[1]
