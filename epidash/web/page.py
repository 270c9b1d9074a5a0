"""What a page gives the server. Each `pages/<name>/page.py` has one `PAGE`."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence

import dash
import flask
from dash.development.base_component import Component

from epidash.web.exports.downloads import PageDownload
from epidash.web.exports.pictures import Heading, scenario_heading
from epidash.web.jobs import Job
from epidash.web.workspace import Workspace
from epidash.web.workspace.commands.command import Command, Edited


@dataclasses.dataclass(frozen=True, kw_only=True)
class Page:
    #: The page's folder, and its address: /compare.
    name: str
    title: str
    #: Builds its controls and empty charts, each time that it is opened.
    layout: Callable[[], Component]
    #: Gives its live answer: all that it shows for a workspace. It runs at each step of a drag.
    live: Callable[[Workspace], Mapping[str, object]]
    #: Whether its live answer follows from the workspace alone, and so may be kept and sent again.
    is_repeatable: bool = True
    is_in_menu: bool = True
    #: Whether other sites may show it in a frame.
    is_embeddable: bool = False
    #: Edits that the browser asks for by the function's name.
    commands: Sequence[Command] = ()
    #: Slow work, by the name that its Job widget has.
    jobs: Mapping[str, Job] = dataclasses.field(default_factory=dict)
    #: Entries of the File menu on this page.
    downloads: Sequence[PageDownload] = ()
    #: Gives the words above a saved picture of its chart.
    picture_heading: Callable[[Workspace], Heading] = scenario_heading
    #: Its own requests, which are served under /_epidash.
    routes: flask.Blueprint | None = None
    #: Adds its Dash callbacks to the app.
    add_callbacks: Callable[[dash.Dash], None] | None = None
    #: Opens an address's query, such as ?lesson=…, or gives None if the query is not for it.
    open_query: Callable[[Workspace, Mapping[str, str]], Edited | None] | None = None
