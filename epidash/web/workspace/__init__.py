"""What the browser holds for every page, and what the server does with it."""

from epidash.web.workspace.runs import run, run_together
from epidash.web.workspace.state import FIRST_SCENARIO, MAX_PINS, Pin, View, Workspace

__all__ = ["FIRST_SCENARIO", "MAX_PINS", "Pin", "View", "Workspace", "run", "run_together"]
