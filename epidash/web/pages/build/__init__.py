"""The Build page, where a draft of a model is edited in tables or as text."""
