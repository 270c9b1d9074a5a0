"""The presentation view."""
