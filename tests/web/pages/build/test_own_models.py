import json
import math

import pytest

import epidash
from epidash.cli import main
from epidash.web.pages.analyse.views import threshold
from epidash.web.workspace import Workspace

TEMPLATE = """
name = "Mine"
infected = ["I"]
prevalence = ["I"]
compartments = {{ S = "Well", I = "Ill", R = "Immune" }}
parameters.lambda = {{ default = 0.5, range = [0, 2] }}
parameters."γ" = {{ default = 0.1, range = [0, 2] }}
flows = [
  {{ from = "S", to = "I", rate = "{infection}", kind = "infection" }},
  {{ from = "I", to = "R", rate = "γ * I" }},
  {more}
]
"""


def run(infection="lambda * S * I / N", more="", **fields):
    source = TEMPLATE.format(infection=infection, more=more)
    return epidash.simulate({"model": {"source": source}, **fields})


def test_names_mean_the_users_own_quantities():
    assert run().indicators.r0 == pytest.approx(5)


def test_a_short_bump_in_time_is_not_stepped_over():
    arrivals = '{ from = "S", to = "I", rate = "exp(-(t - 300)^2)", kind = "infection" }'
    found = run("0 * I", arrivals, initial={}, days=10).indicators
    assert found.total_infected == pytest.approx(math.sqrt(math.pi), rel=1e-4)


@pytest.mark.parametrize(
    ("infection", "more"),
    [
        ("lambda * S * (I + 1) / N", ""),
        ("lambda * I * S / (S + I + R)", '{ to = "S", rate = "0.001 * S" }'),
    ],
)
def test_imported_cases_and_a_growing_population_leave_the_textbooks_r0(infection, more):
    assert run(infection, more, days=20).indicators.r0 == pytest.approx(0.5 / 0.1)


@pytest.mark.parametrize(
    ("infection", "more", "reason"),
    [
        ("lambda * S * sqrt(I) / N", "", "not proportional"),
        ("-lambda * I", "", "negative"),
        ("lambda * S * I / N", '{ from = "I", to = "R", rate = "1e-12" }', "when there are none"),
    ],
)
def test_without_an_r0_the_curves_are_drawn_and_the_reason_given(infection, more, reason):
    result = run(infection, more, days=20)
    assert (result.indicators.r0, len(result.table)) == (None, 21)
    assert reason in result.indicators.r0_undefined


@pytest.mark.parametrize(
    ("infection", "more", "message"),
    [
        ("9^9^9", "", r"S → I, '9\^9\^9', is not a finite number"),
        ("I / (S - S)", "", "division by zero"),
        ("0 * I", '{ to = "I", rate = "I^2" }', "without limit"),
        ("lambda * S * I / N * (1 + sin(1e6 * t))", "", "step budget"),
        ("5000", "", "S falls below zero"),
    ],
)
def test_a_model_that_cannot_be_solved_says_why(infection, more, message):
    with pytest.raises(epidash.InputError, match=message):
        run(infection, more)


def test_a_daily_campaign_needs_no_end():
    campaign = {"from": "S", "to": "R", "fraction": 0.01, "start": 1, "every": 1}
    table = run(initial={}, pulses=[campaign], days=50).table
    assert table["S"][50] == pytest.approx(1e6 * 0.99**50)


def test_the_command_line_reads_a_model_file_and_names_a_bad_line(tmp_path, capsys):
    file = tmp_path / "mine.toml"
    file.write_text(TEMPLATE.format(infection="lambda * S * I / N", more=""), "utf-16")
    assert main(["run", "--model", str(file), "--set", "γ=0.25", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["indicators"]["r0"] == pytest.approx(2)
    file.write_text(TEMPLATE.format(infection="lamda * S * I / N", more=""), "utf-8")
    assert main(["run", "--model", str(file)]) == 2
    assert "mine.toml, line 9: flows[0].rate: unknown name 'lamda'" in capsys.readouterr().err


@pytest.mark.parametrize("recovery", [0.3, 0.5, 0.7, 0.9])
def test_a_seasonal_outbreak_can_fade_for_years(recovery):
    rate = "lambda * (1 + 0.3 * cos(2 * pi * t / 365)) * S * I / N"
    table = run(rate, parameters={"lambda": 2, "γ": recovery}, days=7300).table
    assert table["I"].iloc[-1] == 0
    assert (table["S"] + table["R"]).iloc[-1] == pytest.approx(1e6)


def test_the_threshold_view_does_not_give_an_undefined_r0_a_value():
    source = TEMPLATE.format(infection="lambda * S * sqrt(I) / N", more="")
    answer = threshold.live(Workspace(scenario={"model": {"source": source}}))
    assert "R₀ is undefined, because" in answer["sentence"]


def model_of(compartments, infected, flows):
    lines = [f'name = "Mine"\ninfected = {infected}\nprevalence = ["I"]\n[compartments]']
    lines += [f'{name} = "{name}"' for name in compartments.split()]
    for source, target, rate in flows:
        kind = 'kind = "infection"' if source[0] == "S" and target in infected else ""
        lines.append(f'[[flows]]\nfrom = "{source}"\nto = "{target}"\nrate = "{rate}"\n{kind}')
    return {"source": "\n".join(lines)}


def test_r0_counts_a_second_susceptible_group():
    flows = [
        ("S", "I", "0.4 * S * (I + J) / N"),
        ("S2", "J", "0.8 * S2 * (I + J) / N"),
        ("I", "R", "0.1 * I"),
        ("J", "R", "0.1 * J"),
    ]
    model = model_of("S S2 I J R", ["I", "J"], flows)
    found = epidash.analyze({"model": model, "initial": {"S2": "24%", "J": "1%"}})
    assert found.r0 == pytest.approx((0.75 * 0.4 + 0.25 * 0.8) / 0.1)
    assert found.equilibria[0].state["S2"] == pytest.approx(250_000)


@pytest.mark.parametrize("doses", ["min(50, S)", "50 * S / (S + 1)"])
def test_a_fixed_number_of_doses_creates_nobody(doses):
    flows = [("S", "I", "0.3 * S * I / N"), ("I", "R", "0.1 * I"), ("S", "R", doses)]
    found = epidash.analyze({"model": model_of("S I R", ["I"], flows), "population": 10_000})
    assert found.equilibria[0].state == pytest.approx({"S": 0, "I": 0, "R": 10_000}, abs=1e-4)
