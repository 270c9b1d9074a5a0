"""Plotly figures, as plain dicts: `go.Figure` takes longer to build than a run to solve."""
