"""Builds the Dash app."""

from collections.abc import Mapping
from importlib import import_module

import dash
import flask
from flask_compress import Compress

from epidash.errors import InputError
from epidash.lessons.library import all_lessons
from epidash.models.library import all_models
from epidash.progress import Progress
from epidash.simulation.presets import all_presets
from epidash.simulation.scenario import resolve
from epidash.web.jobs import routes as job_routes
from epidash.web.page import Page
from epidash.web.server import assets, checks, headers, paths, routes, shell, static_files
from epidash.web.server.answer_cache import AnswerCache
from epidash.web.server.answers import Answers
from epidash.web.settings import settings
from epidash.web.workspace import Workspace
from epidash.web.workspace.runs import keeping_slow_runs

# In the menu's order. The first is at the root address.
_PAGE_FOLDERS = (
    "explore",
    "learn",
    "compare",
    "analyse",
    "fit",
    "build",
    "present",
)
PAGES: list[Page] = [import_module(f"epidash.web.pages.{name}.page").PAGE for name in _PAGE_FOLDERS]


def slow_request(workspace: Workspace, _: Progress) -> Mapping[str, object]:
    """The job for a request that was too slow to answer at once."""
    with keeping_slow_runs():
        return Answers(PAGES).in_job(workspace)


JOBS = {name: job for page in PAGES for name, job in page.jobs.items()} | {"request": slow_request}


def create_app() -> dash.Dash:
    chosen = settings()
    check_content()
    server = flask.Flask(__name__, static_folder=None)
    server.config.update(
        DEBUG=False,  # Whatever FLASK_DEBUG says.
        # Answers are compressed at each request, so with the quick methods only.
        COMPRESS_ALGORITHM=["zstd", "gzip"],
        COMPRESS_LEVEL=1,
        COMPRESS_ZSTD_LEVEL=1,
        COMPRESS_MIN_SIZE=1400,  # Anything smaller is one packet either way.
    )
    Compress(server)
    app = dash.Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        assets_folder=str(assets.folder()),
        include_assets_files=False,  # The shell links them, at addresses with a digest.
        routes_pathname_prefix="/",
        requests_pathname_prefix=chosen.url_prefix,
        # Left to Dash, Plotly is asked for several round trips later, and given up after 30 s.
        external_scripts=[static_files.plotly_address(chosen.url_prefix)],
        title="epidash",
        update_title=None,
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        # Pages come and go, so a callback's elements are not all in the first layout.
        suppress_callback_exceptions=True,
        health_endpoint="healthz",
        add_log_handler=False,
        enable_mcp=False,
    )
    shell.install(app, PAGES)
    server.register_blueprint(routes.blueprint(PAGES), url_prefix="/_epidash")
    server.register_blueprint(job_routes.blueprint(JOBS, chosen), url_prefix="/_epidash/job")
    server.wsgi_app = AnswerCache(server.wsgi_app)  # type: ignore[method-assign]
    paths.install(server, chosen.url_prefix, [page.name for page in PAGES])
    checks.install(app)
    static_files.install(app)
    headers.install(app, chosen, [page.name for page in PAGES if page.is_embeddable])
    return app


def check_content() -> None:
    """An operator's broken file should stop the server now, not a class later."""
    pairs: list[tuple[str, str | None]] = [(model, None) for model in all_models()]
    pairs += [(model, key) for key, preset in all_presets().items() for model in preset.models]
    for model, preset in pairs:
        try:
            resolve({"model": model, "preset": preset})
        except InputError as error:
            raise error.within("{name}.toml: {error}", name=preset or model) from None
    all_lessons()
