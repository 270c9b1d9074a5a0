"""Built-in data, each with a scenario and settings that fit it well. They work offline."""

import functools
import tomllib
from typing import Any

import numpy as np
import pandas as pd

from epidash.cases.choices import Account, Options
from epidash.cases.reader import read_content
from epidash.errors import unknown
from epidash.fitting.settings import FitSettings
from epidash.resources import data_folder
from epidash.schema import Schema
from epidash.simulation.result import Result
from epidash.simulation.scenario import resolve


class Simulation(Schema):
    """How made-up counts are drawn: negative binomial noise on a known run."""

    seed: int
    dispersion: float
    #: The fields in which that run differs from the example's scenario.
    truth: dict[str, Any]


class Example(Schema):
    name: str
    order: int
    source: str
    note: str
    #: The counts as CSV text, unless they are simulated.
    table: str = ""
    simulated: Simulation | None = None
    options: Options = Options()
    scenario: dict[str, Any]
    settings: FitSettings = FitSettings()

    def content(self) -> bytes:
        """A CSV file, which the reader takes with `options` as it would an upload."""
        if self.simulated is None:
            return self.table.encode()
        run = Result(resolve(self.scenario | self.simulated.truth))
        means, k = run.daily[1:], self.simulated.dispersion
        # Unlike Generator, RandomState draws the same numbers in every release of NumPy.
        counts = np.random.RandomState(self.simulated.seed).negative_binomial(k, k / (k + means))
        dates = pd.date_range(str(run.scenario.start_date), periods=len(means) + 1)[1:]
        frame = pd.DataFrame(counts, dates.rename("date"), ["new cases", "new deaths"])
        return str(frame.to_csv(lineterminator="\n")).encode()

    def cases(self) -> pd.DataFrame:
        return read_content(self.content(), "example.csv", self.options, Account())


@functools.cache
def all_examples() -> dict[str, Example]:
    examples = {
        path.stem: Example.read(tomllib.loads(path.read_text("utf-8")), path.name)
        for path in (data_folder("presets") / "examples").glob("*.toml")
    }
    return dict(sorted(examples.items(), key=lambda item: item[1].order))


def get_example(key: str) -> Example:
    if key not in all_examples():
        raise unknown("example", key, all_examples())
    return all_examples()[key]
