"""Answers the requests that may have to solve a run: at once if that is quick, or else in a job."""

import base64
import zlib
from collections.abc import Mapping, Sequence

from epidash.errors import unknown
from epidash.web.exports.downloads import Download, download
from epidash.web.page import Page
from epidash.web.server.commands import Commands
from epidash.web.workspace import Workspace, links
from epidash.web.workspace.origin import fitted_name, fitted_note

KINDS = ("live", "command", "picture-heading", "export")
#: Marks a live answer that the same request would always get again.
REPEATABLE = "isRepeatable"

Answer = Mapping[str, object] | Download


class Answers:
    def __init__(self, pages: Sequence[Page]) -> None:
        self._pages = {page.name: page for page in pages}
        self._commands = Commands(pages)
        self._downloads = [each for page in pages for each in page.downloads]

    def to(self, kind: str, name: str, workspace: Workspace, argument: object) -> Answer:
        """`name` is that of a page, a command or a download."""
        workspace = workspace.following_r0()
        match kind:
            case "live":
                return self._live(self._page(name), workspace)
            case "command":
                # An edit that needs the server, such as choosing a preset.
                edited, notice = self._commands.apply(name, workspace, argument)
                return {"workspace": edited.to_dict(), "notice": notice}
            case "picture-heading":
                return self._page(name).picture_heading(workspace)
            case "export":
                return download(name, workspace, str(argument or ""), self._downloads)
        raise unknown("request", kind, KINDS)

    def in_job(self, workspace: Workspace) -> Mapping[str, object]:
        """Answers the request that the workspace carries. A file is packed to travel as JSON."""
        kind, _, name = workspace.deferred.route.partition("/")
        answer = self.to(kind, name, workspace, workspace.deferred.argument)
        if not isinstance(answer, Download):
            return answer
        packed = base64.b64encode(zlib.compress(answer.content, 1)).decode()
        return {"name": answer.name, "mediaType": answer.media_type, "packed": packed}

    def _page(self, name: str) -> Page:
        if name not in self._pages:
            raise unknown("page", name, self._pages)
        return self._pages[name]

    @staticmethod
    def _live(page: Page, workspace: Workspace) -> Answer:
        """What a page shows for a workspace: its figures and its readouts."""
        shared = {
            "link": links.encode(workspace),
            "held": workspace.held.to_dict(),
            "fittedName": fitted_name(workspace),
            "fittedNote": fitted_note(workspace),
            REPEATABLE: page.is_repeatable,
        }
        return {**page.live(workspace), **shared}
