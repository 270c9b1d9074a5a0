"""How often the 95% intervals hold the truth: python -m benchmarks.fit_coverage [repeats]."""

import sys
from typing import Any

import numpy as np
import pandas as pd

import epidash
from epidash.fitting.settings import Objective

DISPERSION = 10
SCHOOL = {"model": "sir", "preset": "boarding-school-1978", "days": 14}
TOWN = {"model": "sir", "population": 50_000, "days": 70, "initial": {"I": 10}}
TOWN_RATES = {"beta": 0.45, "gamma": 0.2}
CITY = {"model": "seir", "days": 90, "initial": {"I": 20}, "parameters": {"beta": 0.6}}
LOCKDOWN = {"interventions": [{"parameter": "beta", "start": 40.5, "factor": 0.15}]}


def cover(
    title: str, run: dict[str, Any], truth: dict[str, float], objective: Objective, repeats: int
) -> None:
    result = epidash.simulate(run)
    current = objective == "least-squares"
    means = result.table["I" if current else "new_infections"].iloc[1:]
    wanted = truth | {"R0": result.indicators["r0"]}
    # The search starts from the model's defaults, and knows nothing of the truth.
    blank = {key: run[key] for key in run if key not in ("parameters", "interventions")}
    covered, errors = dict.fromkeys(wanted, 0), {name: list[float]() for name in wanted}
    for seed in range(repeats):
        rng, share = np.random.default_rng(seed), DISPERSION / (DISPERSION + means)
        counts = rng.poisson(means) if current else rng.negative_binomial(DISPERSION, share)
        cases = pd.DataFrame({"current_cases" if current else "new_cases": counts}, means.index)
        fit = epidash.fit(blank, cases, list(truth), objective, seed)
        for name, value in wanted.items():
            interval = fit.intervals.get(name, fit.r0_interval)
            covered[name] += interval is not None and interval[0] <= value <= interval[1]
            errors[name].append(fit.estimates.get(name, fit.r0 or np.nan) / value - 1)
    print(title)
    for name in wanted:
        error = np.median(np.abs(errors[name]))
        print(f"  {name:14} {covered[name]} of {repeats}, median error {error:.1%}", flush=True)


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    school = {"beta": 1.66, "gamma": 1 / 2.2}
    cover("SIR, 14 current counts", SCHOOL, school, "least-squares", count)
    town = TOWN | {"parameters": TOWN_RATES}
    cover("SIR, 70 new counts", town, TOWN_RATES | {"initial.I": 10}, "negative-binomial", count)
    change = {"beta": 0.6, "change.day": 40.5, "change.factor": 0.15}
    cover("SEIR with a change, 90 new counts", CITY | LOCKDOWN, change, "negative-binomial", count)
