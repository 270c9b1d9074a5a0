"""Reads users' case files."""
