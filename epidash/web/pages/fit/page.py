"""The Fit page: reads case counts, fits the scenario to them, and says how sure the fit is."""

from epidash.web.page import Page
from epidash.web.pages.fit.job import job
from epidash.web.pages.fit.layout import layout
from epidash.web.pages.fit.live import live
from epidash.web.pages.fit.routes import routes

PAGE = Page(name="fit", title="Fit", layout=layout, live=live, jobs={"fit": job}, routes=routes)
