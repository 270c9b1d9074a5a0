"""Pieces of layout that pages are built from."""
