"""What the lessons on ages should find, from the final size equation and Verity's table."""

import numpy as np

from epidash.simulation import world_data
from epidash.simulation.scenario import resolve

EDGES = [0, 20, 45, 65]
PER_CENT_BY_DECADE = [0.00161, 0.00695, 0.0309, 0.0844, 0.161, 0.595, 1.93, 4.28, 7.8]
# At a self-isolation index of 1.5: five days without symptoms, then 1 / 0.12 days with them.
COVID_R0 = 0.7 * (0.35 / 0.2 + 0.1 / 0.12)


def outcome(country, *, r0=COVID_R0, old=0, young=0, shielding=1, schools=1):
    """Each band's infections and deaths, as shares of the whole population.

    `old` and `young` are the shares vaccinated. The others are the shares of contacts kept.
    """
    bands = resolve({"model": "sir", "country": country, "ages": {"bands": EDGES}}).ages.bands
    usual = sum(bands.contacts.values())
    contacts = usual - (1 - schools) * bands.contacts["school"]
    contacts[3, :] *= shielding
    contacts[:3, 3] *= shielding
    contacts *= r0 / max(np.linalg.eigvals(usual).real)
    susceptible, infected = 1 - np.array([0, young, 0, old]), np.ones(4)
    for _ in range(2000):
        infected = susceptible * (1 - (1 - 1e-4) * np.exp(-contacts @ infected))
    people = np.repeat(world_data.demography(country).people, 5)
    risk = np.take(PER_CENT_BY_DECADE, np.arange(len(people)) // 10, mode="clip") / 100
    fatality = np.add.reduceat(people * risk, EDGES) / np.add.reduceat(people, EDGES)
    return infected * bands.shares, infected * bands.shares * fatality


def infections(country, **changes):
    return outcome(country, **changes)[0].sum()


def deaths(country, **changes):
    return outcome(country, **changes)[1].sum()


def share_of_old(counts):
    return counts[3] / counts.sum()
