"""The headers that tell a browser what a page may do, and who may frame it."""

import base64
import hashlib
from collections.abc import Collection

import dash
import flask

from epidash.web.server.paths import requested_page
from epidash.web.server.shell import FIRST_LOAD_SCRIPT
from epidash.web.settings import Settings

_POLICY = "Content-Security-Policy"
_NOT_A_PAGE = {_POLICY: "default-src 'none'; frame-ancestors 'none'"}


def install(app: dash.Dash, chosen: Settings, embeddable: Collection[str]) -> None:
    """Call it once every callback is defined, since the policy lists their inline scripts."""
    digest = base64.b64encode(hashlib.sha256(FIRST_LOAD_SCRIPT.encode()).digest()).decode()
    scripts = [*app.csp_hashes(), f"'sha256-{digest}'"]
    embedded = _page_headers(scripts, chosen.embed_origins)
    other = _page_headers(scripts, chosen.frame_origins)

    @app.server.after_request
    def add_headers(response: flask.Response) -> flask.Response:
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers.setdefault("Cache-Control", "no-store")
        if response.mimetype != "text/html":
            response.headers.update(_NOT_A_PAGE)
        else:
            response.headers.update(embedded if requested_page() in embeddable else other)
        return response


def _page_headers(scripts: list[str], framers: str) -> dict[str, str]:
    policy = [
        "default-src 'none'",
        f"script-src 'self' {' '.join(scripts)}",
        # Dash, Plotly and MathJax all write style elements, and take no nonce.
        "style-src 'self' 'unsafe-inline'",
        # QR codes are data addresses, and Plotly draws a PNG from a blob.
        "img-src 'self' data: blob:",
        "font-src 'self'",
        "connect-src 'self'",
        "base-uri 'none'",
        "form-action 'none'",
    ]
    # "frame-ancestors *" would shut out slides opened from a file.
    if framers != "*":
        sources = (word if "://" in word else f"'{word}'" for word in framers.split())
        policy.append(f"frame-ancestors {' '.join(sources)}")
    headers = {
        _POLICY: "; ".join(policy),
        "Referrer-Policy": "same-origin",
        "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    }
    if older_form := {"self": "SAMEORIGIN", "none": "DENY"}.get(framers):
        headers["X-Frame-Options"] = older_form
    return headers
