"""A workspace as the fragment of an address: "v1." and its JSON, deflated, in URL-safe base64."""

import base64
import re
import zlib
from urllib.parse import unquote

import orjson

from epidash.errors import InputError
from epidash.simulation.scenario_format import VERSION, check_version
from epidash.web.workspace import Workspace

MAX_UNPACKED_BYTES = 2_000_000
_FRAGMENT = re.compile(r"v([0-9]{1,6})\.([A-Za-z0-9_-]*)")
_DAMAGED = "This link is cut off or damaged. Ask for it again, and copy the whole address."


def encode(workspace: Workspace) -> str:
    """Writes a workspace as a fragment, without the "#"."""
    text = orjson.dumps(workspace.resolved().to_dict())
    if len(text) > MAX_UNPACKED_BYTES:
        raise InputError(
            "These runs are too large for a link. Remove a pinned run or a series.",
            code="link_too_large",
        )
    return f"v{VERSION}." + base64.urlsafe_b64encode(zlib.compress(text)).decode().rstrip("=")


def decode(fragment: str) -> Workspace:
    """Reads and checks the workspace in a fragment."""
    # Whatever follows, such as a full stop that a chat program took for part of it, is ignored.
    match = _FRAGMENT.match(unquote(fragment).lstrip("#"))
    if not match:
        raise InputError(_DAMAGED, code="link_damaged")
    check_version({"version": int(match[1])}, "This link")
    inflater = zlib.decompressobj()
    try:
        text = inflater.decompress(
            base64.urlsafe_b64decode(match[2] + "=="), MAX_UNPACKED_BYTES + 1
        )
        if len(text) <= MAX_UNPACKED_BYTES:
            # zlib reports the end only once its checksum has matched.
            data = orjson.loads(text if inflater.eof else b"")
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED, code="link_damaged") from None
    if len(text) > MAX_UNPACKED_BYTES:
        raise InputError(
            "This link unpacks to over {limit} MB, the limit.",
            code="link_unpacks_too_large",
            limit=MAX_UNPACKED_BYTES // 10**6,
        )
    return Workspace.read(data, "This link").resolved()
