"""Where an error is shown and what is offered with it follow from its code, not its words."""

import dataclasses

import pytest

from epidash.errors import InputError, Message
from epidash.models.definition import read_toml
from epidash.simulation.scenario import resolve
from epidash.web.pages.build.advice import Adviser
from epidash.web.pages.build.places import Cell
from epidash.web.pages.build.preview import preview
from epidash.web.pages.build.remarks import Remarks
from epidash.web.pages.build.repairs import repaired
from epidash.web.pages.build.tables import read_tables
from epidash.web.workspace.build_state import Draft

MALARIA = """name = "Malaria"
infected = ["I", "W"]
prevalence = ["I"]
flows = [
    { from = "S", to = "I", rate = "beta * S * W / N", kind = "infection" },
    { from = "M", to = "W", rate = "beta * M * I / N", kind = "infection" },
    { from = "I", to = "S", rate = "gamma * I" },
    { from = "W", to = "M", rate = "gamma * W" },
]
[defaults]
population = 1000
initial = { I = 1, M = 5000 }
[compartments]
S = "Susceptible"
I = "Infected"
M = { label = "Mosquitoes", unit = "mosquitoes" }
W = { label = "Carriers", unit = "mosquitoes" }
[parameters]
beta = { default = 0.3, range = [0, 1] }
gamma = { default = 0.1, range = [0, 2] }
"""
ILL_MOSQUITOES = ('prevalence = ["I"]', 'prevalence = ["I", "W"]')
NO_UNITS = (', unit = "mosquitoes"', "")
SLIPS = [
    ILL_MOSQUITOES,
    NO_UNITS,
    ('"gamma * I"', '"gama * I"'),
    ('"gamma * I"', '"gamma(I + S)"'),
    ('infected = ["I", "W"]', 'infected = ["W"]'),
    ('infected = ["I", "W"]', 'infected = ["S", "I", "W"]'),
    ('infected = ["I", "W"]', 'infected = ["J"]'),
    ("default = 0.3", "default = -1"),
    ("default = 0.3", 'default = "0.3 per day"'),
    ("default = 0.3", "defalt = 0.3"),
    ("range = [0, 1]", "range = [1, 0]"),
]


def error_of(text: str) -> InputError:
    with pytest.raises(InputError) as raised:
        resolve({"model": {"source": text}})
    return raised.value


def draft_of(text: str) -> Draft:
    return Draft(source=text, tables=read_tables(read_toml(text)))


@pytest.mark.parametrize("in_tables", [True, False])
@pytest.mark.parametrize("slip", SLIPS)
def test_advice_does_not_change_when_a_message_is_reworded(slip, in_tables):
    text = MALARIA.replace(*slip)
    remarks = Remarks(text, draft_of(text).tables if in_tables else None)
    error = error_of(text)
    other_words = error.reworded(Message("Ouch.", error.values))
    before, after = remarks.error(error), remarks.error(other_words)
    assert dataclasses.replace(after, message=before.message) == before
    adviser = Adviser(text, has_tables=in_tables)
    assert adviser.on_error(other_words) == adviser.on_error(error)
    assert before.place or adviser.on_error(error).sentence


def test_a_syntax_error_keeps_its_line_when_it_is_reworded():
    text = MALARIA.replace("population = 1000", "population 1000")
    error = error_of(text)
    assert Remarks(text, None).error(error.reworded(Message("Ouch.", error.values))).line == 11


def test_ill_mosquitoes_are_shown_in_their_cell_and_unticked_by_a_button():
    text = MALARIA.replace(*ILL_MOSQUITOES)
    [remark] = preview(draft_of(text))["remarks"]
    assert remark.cell == Cell("compartments", 3, "prevalence")
    assert "“Counts as ill”" in remark.message
    assert "prevalence" not in remark.message
    [repair] = remark.repairs
    assert repair.label == "Untick “Counts as ill” for W"
    assert read_toml(repaired(text, repair)) == read_toml(MALARIA)


def test_a_start_above_the_population_asks_for_a_unit_first():
    remarks = preview(draft_of(MALARIA.replace(*NO_UNITS)))["remarks"]
    [remark] = (each for each in remarks if each.level == "error")
    assert remark.message.index("needs a Unit") < remark.message.index("raise the population")
