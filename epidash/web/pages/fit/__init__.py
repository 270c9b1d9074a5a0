"""The parts of the Fit page: its data, its settings and its results."""
