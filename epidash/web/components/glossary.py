"""The glossary, whose terms the browser marks wherever a widget shows glossed text."""

from dash.development.base_component import Component

from epidash.content import read_toml
from epidash.resources import data_folder
from epidash.web.components.widgets import widget


def glossary() -> Component:
    """Places the glossary, with the terms of presets/glossary.toml."""
    terms = read_toml((data_folder("presets") / "glossary.toml").read_text("utf-8"))
    entries = [{"term": term, "spellings": [term], **entry} for term, entry in terms.items()]
    return widget("Glossary", entries=entries)
