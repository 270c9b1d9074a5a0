"""Finds the timing and strength of measures that best meet an aim."""
