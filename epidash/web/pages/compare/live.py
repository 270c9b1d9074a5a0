"""The Compare page's live answer."""

from collections.abc import Sequence
from typing import NotRequired

from epidash.web.components.live_select import LiveOptions
from epidash.web.components.widgets import options
from epidash.web.figures import patients, quantities, style
from epidash.web.figures.runs import NamedRun, comparison_figure
from epidash.web.pages.compare.runs import compared_runs
from epidash.web.pages.compare.tables import Findings, baseline_of, findings_of
from epidash.web.workspace import View, Workspace


class CompareAnswer(Findings):
    #: By graph id.
    figures: dict[str, style.Figure]
    #: What the chart can show for all of these runs.
    quantities: LiveOptions[str]
    #: The runs that the others can be measured against. The example and a lone run have none.
    baselines: NotRequired[LiveOptions[int]]
    #: Whether any run counts shares of a population, not people.
    inShares: bool
    warnings: list[str]


def live(workspace: Workspace) -> CompareAnswer:
    asked, runs = workspace.compare, compared_runs(workspace)
    titles = _quantity_titles(runs, asked.quantity)
    quantity = asked.quantity if asked.quantity in titles else "prevalence"
    findings = findings_of(runs, asked)
    answer: CompareAnswer = {
        "sentence": findings["sentence"],
        "table": findings["table"],
        "note": findings["note"],
        "figures": {"comparison": _figure(runs, quantity, workspace.view)},
        "quantities": {"options": options(titles.items()), "value": quantity},
        "inShares": any(each.result.scenario.in_shares for each in runs),
        "warnings": _warnings(runs),
    }
    if not asked.study and len(runs) > 1:
        names = options(enumerate(each.name for each in runs))
        answer["baselines"] = {"options": names, "value": baseline_of(runs, asked)}
    return answer


def _quantity_titles(runs: Sequence[NamedRun], chosen: str) -> dict[str, str]:
    """What the menu offers. Patients without their beds are only for links that chose them."""
    titles = quantities.titles(each.result for each in runs)
    return {
        key: patients.LABEL if key == patients.KEY else title
        for key, title in titles.items()
        if key != "hospital" or key == chosen
    }


def _figure(runs: Sequence[NamedRun], quantity: str, view: View) -> style.Figure:
    if quantity == patients.KEY:
        return patients.compared_patients_figure(runs, view)
    return comparison_figure(runs, quantity, view)


def _warnings(runs: Sequence[NamedRun]) -> list[str]:
    """Each warning once, after the names of its runs unless it is about them all."""
    names: dict[str, list[str]] = {}
    for each in runs:
        for warning in dict.fromkeys(each.result.warnings):
            names.setdefault(warning, []).append(f"“{each.name}”")
    return [
        warning if len(listed) == len(runs) else f"{', '.join(listed)}: {warning}"
        for warning, listed in names.items()
    ]
