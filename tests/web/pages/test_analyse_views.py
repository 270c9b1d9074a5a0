"""Each view of the Analyse page can be laid out and answered for each built-in model."""

import re

import orjson
import pytest

from epidash.models.library import all_models
from epidash.web.pages.analyse.page import VIEWS
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.commands.choices import choose_model


@pytest.mark.parametrize("model", all_models())
def test_every_view_states_a_finding(model):
    workspace = choose_model(Workspace(), model).workspace
    for view in VIEWS.values():
        assert view.layout(run(workspace.scenario).scenario)
        answer = view.live(workspace)
        assert re.fullmatch(r"\w.*[.!?]", answer["sentence"]), view.name
        assert not re.search(r"\b(nan|inf|None)\b", answer["sentence"]), view.name
        orjson.dumps(answer, option=orjson.OPT_SERIALIZE_NUMPY)


def test_every_view_that_a_released_link_can_name_still_exists():
    released = "diagram equations equilibria phase threshold elasticities sensitivity sweeps"
    assert VIEWS.keys() >= {*released.split(), "ranges", "chance"}
