"""Builds the Dash app."""

import dash
import flask
from flask_compress import Compress

from epidash.errors import InputError
from epidash.models.library import all_models
from epidash.resources import data_folder
from epidash.simulation.presets import all_presets
from epidash.simulation.scenario import resolve
from epidash.web import api, shell

_MAX_REQUEST_BYTES = 4_000_000
_A_YEAR = 365 * 24 * 3600


def create_app() -> dash.Dash:
    _check_content()
    server = flask.Flask(__name__, static_folder=None)
    server.config.update(
        MAX_CONTENT_LENGTH=_MAX_REQUEST_BYTES,
        # Dash puts each asset's modification time in its address, so it can be cached for good.
        SEND_FILE_MAX_AGE_DEFAULT=_A_YEAR,
    )
    Compress(server)
    app = dash.Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        assets_folder=str(data_folder("assets")),
        title="epidash",
        update_title=None,
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        # Pages come and go, so a callback's elements are not all in the first layout.
        suppress_callback_exceptions=True,
        health_endpoint="healthz",
    )
    shell.install(app)
    server.register_blueprint(api.routes, url_prefix=f"{app.config.routes_pathname_prefix}_epidash")
    return app


def _check_content() -> None:
    """An operator's broken file should stop the server now, not a class later."""
    pairs: list[tuple[str, str | None]] = [(model, None) for model in all_models()]
    pairs += [(model, key) for key, preset in all_presets().items() for model in preset.models]
    for model, preset in pairs:
        try:
            resolve({"model": model, "preset": preset})
        except InputError as error:
            raise InputError(f"{preset or model}.toml: {error}") from None
