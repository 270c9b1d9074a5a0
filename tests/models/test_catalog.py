"""The built-in models, presets and countries are complete and fit one another."""

import itertools

import numpy as np
import pytest

import epidash
from epidash.models.library import all_models, get_model
from epidash.simulation.countries import country_table
from epidash.simulation.presets import all_presets, get_preset, presets_covering

COMPARTMENTS = {
    "si": "SI",
    "sis": "SI",
    "sir": "SIR",
    "sir-vital": "SIR",
    "sirs": "SIR",
    "seir": "SEIR",
    "mseir": "MSEIR",
    "seird": "SEIRD",
    "seihfr": "SEIHFR",
    "seihfdr": "SEIHFDR",
    "seir-hcd": "SEIRHCD",
    "siuwr": "SIUWRD",
    "svis-mass-action": "SIV",
    "svis-standard": "SIV",
}
SEVERAL_TRANSMISSION_RATES = {
    "seihfr": {"beta_I", "beta_H", "beta_F"},
    "seihfdr": {"beta_I", "beta_H", "beta_F"},
    "seir-hcd": {"alpha_E", "alpha_I"},
}

each_model = pytest.mark.parametrize("model_id", all_models())
each_preset = pytest.mark.parametrize("preset_id", all_presets())
each_parameter = pytest.mark.parametrize(
    ("model_id", "name"),
    [(key, name) for key, model in all_models().items() for name in model.parameters],
)
each_pairing = pytest.mark.parametrize(
    ("preset_id", "model_id"),
    [(key, model_id) for key, preset in all_presets().items() for model_id in preset.models],
)


def curves(model_id, **fields):
    table = epidash.simulate({"model": model_id, **fields}).table
    return table[list(get_model(model_id).compartments)].to_numpy()


@pytest.mark.parametrize(("model_id", "compartments"), COMPARTMENTS.items())
def test_public_ids_and_compartments(model_id, compartments):
    assert "".join(get_model(model_id).compartments) == compartments


@each_model
def test_a_model_is_described_and_has_a_preset(model_id):
    model = get_model(model_id)
    assert len(model.name) <= 32
    assert model.summary
    assert all(flow.label for flow in model.flows)
    assert presets_covering(model_id)


def test_each_heading_of_the_lists_comes_once():
    families = [model.family for model in all_models().values()]
    diseases = [preset.disease for preset in all_presets().values()]
    for headings in (families, diseases):
        assert len(list(itertools.groupby(headings))) == len(set(headings))


def test_names_are_distinct_and_begin_with_a_word():
    names = [model.name for model in all_models().values()]
    assert len(set(names)) == len(names)
    assert not [name for name in names if name.startswith(("SI", "SE", "SV", "MS"))]


@each_model
def test_several_infection_flows_have_a_route_each(model_id):
    routes = [flow.route for flow in get_model(model_id).flows if flow.kind == "infection"]
    assert len(routes) == 1 or len(set(routes) - {""}) == len(routes) > 1


@pytest.mark.parametrize("model_id", COMPARTMENTS)
def test_transmission_parameters(model_id):
    expected = SEVERAL_TRANSMISSION_RATES.get(model_id, {"beta"})
    assert set(get_model(model_id).transmission) == expected


def test_only_natural_death_rates_follow_life_expectancy():
    following = {
        (model_id, name)
        for model_id, model in all_models().items()
        for name, parameter in model.parameters.items()
        if parameter.life_expectancy
    }
    with_births = ("sir-vital", "mseir", "seihfdr", "measles-school", "tuberculosis", "carriers")
    assert following == {(model_id, "mu") for model_id in with_births}


@each_parameter
def test_a_parameter_is_described(model_id, name):
    parameter = get_model(model_id).parameters[name]
    assert 0 < len(parameter.label) <= 28
    assert parameter.symbol
    assert parameter.unit
    assert parameter.help.endswith(".")


@each_parameter
def test_a_slider_reaches_every_built_in_value(model_id, name):
    model = get_model(model_id)
    parameter = model.parameters[name]
    presets = [get_preset(key).parameters_for(model_id) for key in presets_covering(model_id)]
    values = [parameter.default, *(preset[name] for preset in presets if name in preset)]
    if parameter.life_expectancy:
        countries = country_table().countries.values()
        values += [model.unit_days / (365 * c.life_expectancy) for c in countries]
    low, high = parameter.range
    if low == 0 and (parameter.log or parameter.is_duration):
        # Such a slider has a stop at zero and three decades below its top.
        low, values = high / 1000, [value for value in values if value]
    assert all(low <= value <= high for value in values)


@each_parameter
def test_a_slider_changes_the_curves(model_id, name):
    model = get_model(model_id)
    # A lag only shows once the parameter that it delays changes.
    interventions = [
        {"parameter": delayed, "start": 20, "factor": 2}
        for delayed, parameter in model.parameters.items()
        if parameter.lag == name
    ]
    parameter = model.parameters[name]
    farthest = max(parameter.range, key=lambda end: abs(end - parameter.default))
    moved = {name: (parameter.default + farthest) / 2}
    days = min(model.defaults.days, 1000)
    before = curves(model_id, days=days, interventions=interventions)
    after = curves(model_id, days=days, interventions=interventions, parameters=moved)
    assert np.abs(after - before).max() > 1


@each_model
def test_the_defaults_give_an_outbreak(model_id):
    table = epidash.simulate({"model": model_id}).table
    assert table["new_infections"].sum() > get_model(model_id).defaults.population / 10


@each_model
def test_every_measure_lowers_infections_or_deaths(model_id):
    model = get_model(model_id)

    def harm(**fields):
        """So far on day 40, and at the end: some measures only delay, and some act slowly."""
        table = epidash.simulate({"model": model_id, **fields}).table
        return table[["new_infections", "new_deaths"]].cumsum().to_numpy()[[40, -1]]

    untouched = harm()
    for measure in model.measures:
        if measure.parameter:
            change = measure.model_dump(include={"factor", "value"}, exclude_none=True)
            changes = [{"parameter": name, "start": 5, **change} for name in measure.parameter]
            with_measure = harm(interventions=changes)
        else:
            pulse = {"from": measure.source, "to": measure.target, "fraction": measure.fraction}
            with_measure = harm(pulses=[{**pulse, "start": 5}])
        assert (with_measure < 0.99 * untouched).any(), measure.name


@each_model
def test_no_measure_can_push_a_slider_past_its_bounds(model_id):
    model = get_model(model_id)
    for measure in model.measures:
        for name in measure.parameter or ():
            parameter = model.parameters[name]
            low, high = parameter.limits
            for end in parameter.range:
                value = measure.value if measure.factor is None else end * measure.factor
                assert low <= value <= high, measure.name


@each_pairing
def test_a_preset_sets_only_what_its_model_has(preset_id, model_id):
    preset, model = get_preset(preset_id), get_model(model_id)
    own = preset.models[model_id]
    assert own.parameters.keys() <= model.parameters.keys()
    assert (own.initial or preset.initial or {}).keys() <= model.compartments.keys()


@each_preset
def test_every_shared_value_of_a_preset_is_used(preset_id):
    preset = get_preset(preset_id)
    used = set()
    for model_id, own in preset.models.items():
        used |= get_model(model_id).parameters.keys() - own.parameters.keys()
        used = used.union(*(formula.names for formula in own.parameters.values()))
    assert preset.parameters.keys() <= used


@each_preset
def test_a_preset_has_a_source_and_a_known_country(preset_id):
    preset = get_preset(preset_id)
    assert preset.source
    assert preset.country in {None, *country_table().countries}


def test_seird_takes_ebola_rates_by_meaning_and_not_by_name():
    expected = {"beta": 0.128, "delta": 1 / 10, "gamma": 1 / 20, "mu": 1 / 10.38}
    assert get_preset("sierra-leone-2014").parameters_for("seird") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("preset_id", "model_id", "r0"),
    [("measles", model_id, 15) for model_id in ("seir", "mseir", "sir-vital")]
    + [("influenza", model_id, 1.28) for model_id in ("sir", "sirs", "seir")],
)
def test_presets_given_by_r0_have_it_in_every_model(preset_id, model_id, r0):
    result = epidash.simulate({"model": model_id, "preset": preset_id})
    assert result.indicators.r0 == pytest.approx(r0, rel=1e-6)


@each_pairing
def test_a_preset_shows_its_peak_and_end(preset_id, model_id):
    result = epidash.simulate({"model": model_id, "preset": preset_id})
    milestones = (result.indicators.peak_day, result.indicators.end_day)
    assert all(day <= result.table.index[-1] for day in milestones if day is not None)
