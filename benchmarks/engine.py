"""The solver against a hand-written call and against two other packages."""

import logging
import multiprocessing
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.integrate import odeint

import epidash
from benchmarks import ages, ebola, endless_campaign, planning, released
from benchmarks.table import Row, best_seconds
from epidash.models.equations import Array
from epidash.simulation.ensemble import solve_ensemble
from epidash.simulation.scenario import resolve
from epidash.simulation.trajectory import RELATIVE_TOLERANCE

_TOLERANCES = {"rtol": RELATIVE_TOLERANCE, "atol": 1e-8}
_ACCURACY = 1e-4
_REACTIONS = """
    S -> E; S * (beta_I * I + beta_H * H + beta_F * F) / N
    -> S; (1 - k) * mu * (N - F - D)
    -> R; k * mu * (N - F - D)
    E -> I; alpha * E; I -> H; i_h * I; I -> R; i_r * I; I -> F; i_f * I
    H -> R; h_r * H; H -> F; h_f * H; F -> D; gamma_F * F
    S -> ; mu * S; E -> ; mu * E; I -> ; mu * I; H -> ; mu * H; R -> ; mu * R
"""


def rows() -> Iterator[Row]:
    yield _beside_released(_against_odeint)
    yield ages.against_numpy()
    yield _against_epimodels()
    yield _beside_released(_against_roadrunner)
    yield _ten_thousand()
    yield _endless_campaign()
    yield planning.two_free_values()


def _beside_released(measure: Callable[[], Row]) -> Row:
    """Adds the ratio that the released commit's own copy of a benchmark gives just now."""
    script = f"from benchmarks import engine; print(engine.{measure.__name__}().measured)"
    row, then = measure(), released.output_of(script)
    return row._replace(measured=f"{row.measured}. {released.COMMIT}: {then.partition(':')[0]}")


def _endless_campaign() -> Row:
    source = Path(endless_campaign.__file__).read_text("utf-8")
    endless, ending = endless_campaign.seconds()
    return Row(
        "`sir`, 365 days, a daily campaign with no end",
        "at most 3× one that ends on day 365",
        f"{endless / ending:.1f}×: {endless * 1e3:.0f} ms against {ending * 1e3:.0f} ms. "
        f"{released.COMMIT}: {released.output_of(source)}",
        endless <= 3 * ending,
    )


def _against_odeint() -> Row:
    def by_hand() -> Any:
        change = ebola.derivative(ebola.RESOLVED.values)
        return odeint(change, ebola.RESOLVED.start, ebola.DAYS, tfirst=True, **_TOLERANCES)

    ours, theirs = best_seconds(lambda: epidash.simulate(ebola.SCENARIO), by_hand, rounds=300)
    errors = map(ebola.error, (epidash.simulate(ebola.SCENARIO).table.values[:, :7], by_hand()))
    return Row(
        "`simulate` with indicators, `seihfdr`, 730 days",
        "at most 1.8× hand-written `odeint`",
        f"{ours / theirs:.1f}×: {ours * 1e3:.1f} ms against {theirs * 1e3:.1f} ms, "
        "with errors of {:.0e} and {:.0e}".format(*errors),
        ours <= 1.8 * theirs,
    )


def _against_epimodels() -> Row:
    logging.basicConfig()  # Otherwise the import starts a log file in the working folder.
    from epimodels.continuous.models import SIR

    scenario = ebola.SCENARIO | {"model": "sir"}
    same, peer = resolve(scenario), SIR()
    run = partial(peer, same.start, [0, 730], same.population, dict(same.parameters))
    ours, theirs = best_seconds(
        lambda: epidash.simulate(scenario),
        lambda: run(t_eval=ebola.DAYS, **_TOLERANCES),
        rounds=200,
    )
    np.testing.assert_allclose(peer.traces["I"], epidash.simulate(scenario).table["I"], 1e-4, 1e-4)
    return Row(
        "`simulate` with indicators, `sir`, 730 days",
        "at least 5× faster than `epimodels`",
        f"{theirs / ours:.1f}×: {ours * 1e3:.1f} ms against {theirs * 1e3:.1f} ms",
        theirs >= 5 * ours,
    )


def _members(count: int) -> dict[str, Array]:
    draw = np.random.default_rng(0).uniform
    names = ("beta_I", "beta_H", "beta_F", "alpha", "gamma_F")
    return {name: ebola.RESOLVED.parameters[name] * draw(0.7, 1.3, count) for name in names}


def _worst_error(solved: Array, members: dict[str, Array]) -> float:
    return max(
        ebola.error(solved[i, :, :7], ebola.RESOLVED.values | {n: v[i] for n, v in members.items()})
        for i in range(0, len(solved), len(solved) // 50)
    )


def _against_roadrunner() -> Row:
    import antimony
    import roadrunner

    names = list(ebola.RESOLVED.model.compartments)
    given = ebola.constants(ebola.RESOLVED.values) | dict(
        zip(names, ebola.RESOLVED.start, strict=True)
    )
    antimony.loadAntimonyString(_REACTIONS + "\n".join(f"{n} = {v}" for n, v in given.items()))
    peer = roadrunner.RoadRunner(antimony.getSBMLString(antimony.getMainModuleName()))
    members = _members(1000)

    def loop() -> Array:
        solved = np.empty((1000, len(ebola.DAYS), len(names)))
        for index in range(1000):
            peer.reset()
            for name, values in members.items():
                peer[name] = values[index]
            solved[index] = peer.simulate(0, 730, 731, names)
        return solved

    # The peer gets the loosest tolerance that is accurate enough.
    for tolerance in (1e-6, 1e-7, 1e-8, 1e-9):
        peer.integrator.relative_tolerance = tolerance
        peer.integrator.absolute_tolerance = 1e-12
        if (their_error := _worst_error(loop(), members)) < _ACCURACY:
            break
    stacked = partial(solve_ensemble, ebola.RESOLVED, members, ebola.DAYS)
    ours, theirs = best_seconds(stacked, loop, rounds=5)
    our_error = _worst_error(stacked(), members)
    return Row(
        "1,000 runs of `seihfdr`, error under 1e-4",
        "at least 6× faster than a `libroadrunner` loop",
        f"{theirs / ours:.1f}×: {ours:.2f} s against {theirs:.2f} s, "
        f"with errors of {our_error:.0e} and {their_error:.0e}",
        theirs >= 6 * ours and our_error < _ACCURACY,
    )


def _ten_thousand() -> Row:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        ratio, megabytes = pool.apply(_scaling)
    return Row(
        "10,000 runs, keeping one curve of each",
        "at most 12× the time of 1,000, and 500 MB",
        f"{ratio:.1f}× and {megabytes:.0f} MB",
        ratio <= 12 and megabytes <= 500,
    )


def _scaling() -> tuple[float, float]:
    """In a process of its own, whose peak memory is then this work's."""
    run = partial(solve_ensemble, ebola.RESOLVED, days=ebola.DAYS, pick=lambda r: r[..., 2])
    few, many = best_seconds(*(partial(run, _members(n)) for n in (1000, 10_000)), rounds=3)
    peak_kb = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    return many / few, int(peak_kb) / 1024
