"""CPU time of the examples' fits and of the published one: python -m benchmarks.fit_time."""

import time

import numpy as np
import pandas as pd

from epidash.fitting.engine import run_fit
from epidash.fitting.examples import all_examples
from epidash.fitting.settings import FitSettings
from epidash.simulation.scenario import Scenario, resolve


def measure(title: str, scenario: Scenario, cases: pd.DataFrame, settings: FitSettings) -> None:
    began = time.process_time()
    fit = run_fit(scenario, cases, settings)
    print(f"{title:32} {time.process_time() - began:5.1f} s, objective {fit.objective:,.1f}")


if __name__ == "__main__":
    for key, example in all_examples().items():
        measure(key, resolve(example.scenario), example.cases(), example.settings)
    covid, published = all_examples()["covid-simulated"], FitSettings(objective="seir-hcd")
    days = covid.cases().iloc[:91]
    measure("seir-hcd, 91 days", resolve(covid.scenario), days, published)
    index = {"a": [[day, 2 + float(np.sin(day / 9))] for day in range(91)]}
    measure(
        "seir-hcd, 91 days, daily index",
        resolve(covid.scenario | {"series": index}),
        days,
        published,
    )
