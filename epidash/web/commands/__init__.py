"""Edits that need the server. Importing a module here registers its commands."""

from epidash.web.commands import choices, editing, keeping, lessons, what_if
from epidash.web.commands.registry import apply

__all__ = ["apply", "choices", "editing", "keeping", "lessons", "what_if"]
