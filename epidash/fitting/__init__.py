"""Fits a scenario to case counts.

`plan.check_fit(scenario, cases, settings)` says what a fit still needs, and
`engine.run_fit(scenario, cases, settings, progress)` returns a `result.Fit`.
"""
