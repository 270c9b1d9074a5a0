"""Reads a run with ages: band by band, and as totals over all bands."""

import dataclasses
from typing import TYPE_CHECKING

import numpy as np

from epidash.models.columns import COMPARTMENTS, DEATHS, INFECTIONS, TOTALS, with_zero_totals
from epidash.models.equations import Array
from epidash.simulation.indicators import Indicators
from epidash.simulation.rows import Rows
from epidash.simulation.split_scenario import SplitScenario

if TYPE_CHECKING:
    import pandas as pd

_NO_CONTACTS = (
    "In this model nobody is infected directly by another person, so the contacts between ages, "
    "and any change in them, make no difference."
)


class BandRows:
    def __init__(self, scenario: SplitScenario, solved: Rows, last_row: int) -> None:
        self._scenario, self._solved, self._layout = scenario, solved, scenario.layout
        self.labels = self._layout.bands.labels
        #: These three have an entry for each band. The totals reach as far as the indicators'.
        self.population = self._layout.bands.shares * scenario.population
        final = self.at(np.array(last_row))
        self.total_infected, self.total_deaths = final[:, INFECTIONS], final[:, DEATHS]

    def ever_infected(self, initially_infected: float) -> Array:
        """Each band's infections, with its share of the first cases."""
        return self.total_infected + initially_infected * self._layout.bands.shares

    def at(self, indexes: np.ndarray) -> Array:
        """Some rows, as (rows, bands, the compartments of people and then the two totals)."""
        return self._layout.by_band(self._solved.rows[indexes])

    def totals(self) -> Rows:
        rows = self._solved.rows @ self._layout.merging
        return Rows(self._scenario.plain, self._solved.times, rows)

    def merged(self, indicators: Indicators) -> Indicators:
        """Adds up the one indicator that names compartments."""
        sizes = with_zero_totals(list(indicators.at_end.values())) @ self._layout.merging
        at_end = zip(self._layout.model.compartments, sizes[COMPARTMENTS].tolist(), strict=True)
        return dataclasses.replace(indicators, at_end=dict(at_end))

    def merged_rates(self, rates: Array) -> Array:
        """Adds up each of the plain model's flows over the bands. Ageing is left out."""
        flows, bands = len(self._layout.model.flows), len(self.labels)
        merged: Array = rates[: flows * bands].reshape(flows, bands, -1).sum(axis=1)
        return merged

    @property
    def uses_contacts(self) -> bool:
        return self._scenario.model.equations.uses_contacts

    def warnings(self) -> list[str]:
        return [] if self.uses_contacts else [_NO_CONTACTS]

    def summary_table(self) -> "pd.DataFrame":
        import pandas as pd  # Slow to import, and the page's live runs never need it.

        columns = {
            "population": self.population,
            "total_infected": self.total_infected,
            "total_deaths": self.total_deaths,
        }
        return pd.DataFrame(columns, index=pd.Index(self.labels, name="band"))

    def daily_table(self, day_rows: np.ndarray) -> "pd.DataFrame":
        import pandas as pd

        rows = self.at(day_rows)
        rows[..., TOTALS] = np.maximum(np.diff(rows[..., TOTALS], axis=0, prepend=0), 0)
        return pd.DataFrame(
            rows.reshape(-1, rows.shape[-1]),
            index=pd.MultiIndex.from_product(
                [range(len(rows)), self.labels], names=["day", "band"]
            ),
            columns=[*self._layout.model.people, "new_infections", "new_deaths"],
        )
