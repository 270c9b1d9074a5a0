"""The layout of each of the Fit page's three steps."""
