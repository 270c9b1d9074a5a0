"""The Fit page: reads case counts, fits the scenario to them, and says how sure the fit is."""

from epidash.web.exports.pictures import Heading, heading
from epidash.web.page import Page
from epidash.web.pages.fit.commands import fit_country, fit_disease, fit_model, fit_population
from epidash.web.pages.fit.job import job
from epidash.web.pages.fit.layout import layout
from epidash.web.pages.fit.live import live
from epidash.web.pages.fit.routes import routes
from epidash.web.pages.fit.sources import read_job
from epidash.web.workspace import Workspace
from epidash.web.workspace.runs import resolved_scenario


def picture_heading(workspace: Workspace) -> Heading:
    """Names the data, because the preset's values are only where a fit starts."""
    source = workspace.fit.source
    title = f"Fitting a model to “{source.name}”" if source else "Fitting a model"
    return heading(title, [resolved_scenario(workspace.scenario).model])


PAGE = Page(
    name="fit",
    title="Fit",
    layout=layout,
    live=live,
    commands=(fit_disease, fit_model, fit_country, fit_population),
    jobs={"fit": job, "read": read_job},
    # Its answer also depends on the uploads that the server still has.
    is_repeatable=False,
    routes=routes,
    picture_heading=picture_heading,
)
