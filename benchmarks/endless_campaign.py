"""A daily campaign with no end, against one that ends. It also runs on the released commit."""

from functools import partial

import epidash
from benchmarks.table import best_seconds

_DAILY = {"from": "S", "to": "R", "start": 0, "every": 1, "fraction": 0.001}


def seconds() -> list[float]:
    runs = (
        partial(epidash.simulate, {"model": "sir", "days": 365, "pulses": [campaign]})
        for campaign in (_DAILY, _DAILY | {"end": 365})
    )
    return best_seconds(*runs, rounds=5)


if __name__ == "__main__":
    endless, ending = seconds()
    print(f"{endless / ending:.0f}×")
