"""What a split model's rates need besides the state: each band's values, and its contacts."""

from collections.abc import Sequence

import numpy as np

from epidash.models.band_rates import BandRates, reading_of
from epidash.models.equations import Array, Equations, Value, Values
from epidash.models.parts import FREE_BEDS, Flow
from epidash.models.split_layout import Layout, contact_parameter


def band_equations(layout: Layout, rewritten: BandRates, flows: Sequence[Flow]) -> Equations:
    """Compiles some rates of one band. Its state is own, seen, whole, and then all but people."""
    model = layout.model
    seen = [reading_of(name, "seen") for name in layout.ill]
    return Equations(
        [*model.people, *seen, *(reading_of(n, "whole") for n in model.people), *layout.whole],
        [*model.parameters, *[FREE_BEDS] * model.uses_free_beds],
        rewritten.derived,
        flows,
        [*model.infected, *seen, *(reading_of(name, "whole") for name in layout.ill)],
        model.unit_days,
    )


def values_by_band(layout: Layout, values: Values, batch_dimensions: int) -> Values:
    """Stacks the bands' values of each varying parameter, in line with a state's dimensions."""
    stacked: dict[str, Value] = {}
    for name in layout.varying:
        each = np.array(np.broadcast_arrays(*(values[n] for n in layout.lifted([name]))), float)
        padding = (1,) * (batch_dimensions + 1 - each.ndim)
        stacked[name] = each.reshape(len(each), *padding, *each.shape[1:])
    return {**values, **stacked}


def contact_weights(layout: Layout, values: Values, batch_dimensions: int) -> Array:
    """Gives the scaled contacts under the interventions, as (bands, bands, ...)."""
    bands = layout.bands
    shape = (len(bands), len(bands), *(1,) * batch_dimensions)
    weights = np.zeros(shape)
    for setting, contacts in bands.contacts.items():
        scaled = (contacts / bands.contact_scale).reshape(shape)
        for index, change in enumerate(layout.contact_changes):
            if change.setting in (setting, "all"):
                named = bands.mask(change.labels)
                involved = (named[:, None] | named).reshape(shape)
                scaled = scaled * np.where(involved, values[contact_parameter(index)], 1)
        weights = weights + scaled
    return weights
