"""What the page says, or refuses, where a step changes the meaning of a run with ages."""

import numpy as np
import pytest

from epidash.simulation.ensemble import solve_ensemble
from epidash.simulation.ensemble_indicators import ensemble_indicators
from epidash.simulation.scenario import resolve
from epidash.web.workspace import Workspace
from tests.commands import apply

KENYA = {"model": "seir-hcd", "preset": "covid-2020", "country": "KEN", "ages": True}


def after(command, argument):
    return apply(command, Workspace(scenario=resolve(KENYA).to_dict()), argument)


def test_an_ensemble_never_ignores_ages():
    scenario, members = resolve(KENYA), {"alpha_E": np.array([0.3, 0.4])}
    with pytest.raises(ValueError, match="with ages"):
        solve_ensemble(scenario, members, np.arange(9.0))
    with pytest.raises(ValueError, match="with ages"):
        ensemble_indicators(scenario, members)


def test_losing_the_risks_by_age_or_the_country_is_said():
    assert "same risks" in after("switch_ages_off", None).notice
    assert "risks by age" in after("choose_model", "seird").notice
    assert "replaces that of your country" in after("choose_preset", "liberia-2014").notice


@pytest.mark.parametrize(("first", "second", "total"), [(600000, 50000, 650_000), (92, 8, None)])
def test_pasted_head_counts_give_the_population(first, second, total):
    workspace, _ = after("paste_groups", f"Kisumu\t{first}\t10\t1\nAhero\t{second}\t3\t8")
    assert workspace.scenario["population"] == (total or resolve(KENYA).population)


def test_a_pinned_run_is_named_after_its_country():
    assert after("pin", "").workspace.pins[0].name == "Kenya"
