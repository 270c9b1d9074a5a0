"""Gives a view that cannot work by age the evenly mixed model, and says that it did."""

from epidash.simulation.evenly_mixed import evenly_mixed
from epidash.web.pages.analyse.view import AnalyseView
from epidash.web.workspace import Workspace
from epidash.web.workspace.runs import resolved_scenario

_BY_AGE = "This view runs the model by age, and shows the totals over all ages."
_MIXED = "This view cannot work by age. It shows the evenly mixed model, with the same R₀."
_WITHOUT_VALUES = "Values that differ by age are left out."
_WITHOUT_CHANGES = "Changes that name ages or a setting are left out."


def workspace_for(view: AnalyseView, workspace: Workspace) -> Workspace:
    """The workspace that both the view's live answer and its job must use."""
    scenario = resolved_scenario(workspace.scenario)
    if view.works_by_age or scenario.ages is None:
        return workspace
    return workspace.replacing_scenario(evenly_mixed(scenario).to_dict())


def ages_note(view: AnalyseView, workspace: Workspace) -> str:
    """Says what the view makes of the scenario's ages. Empty without ages."""
    scenario = resolved_scenario(workspace.scenario)
    if scenario.ages is None:
        return ""
    if view.works_by_age:
        return _BY_AGE
    sentences = [_MIXED]
    if scenario.ages.factors:
        sentences.append(_WITHOUT_VALUES)
    changes = (*scenario.interventions, *scenario.pulses)
    if any(each.ages for each in changes) or any(each.setting for each in scenario.interventions):
        sentences.append(_WITHOUT_CHANGES)
    return " ".join(sentences)
