"""An independent solution of every model, for tests to compare with.

The equations are written out per compartment and solved by other methods than epidash uses.
Nothing here imports epidash or reads its model files, so a slip in either shows as a difference.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

# Each right-hand side returns the derivatives, then new infections and deaths from the disease.


def si(y, p):
    S, I = y
    new = p.beta * S * I / p.N
    return -new, new, new, 0


def sis(y, p):
    S, I = y
    new = p.beta * S * I / p.N
    return p.gamma * I - new, new - p.gamma * I, new, 0


def sir(y, p):
    S, I, _ = y
    new = p.beta * S * I / p.N
    return -new, new - p.gamma * I, p.gamma * I, new, 0


def sir_vital(y, p):
    S, I, R = y
    new = p.beta * S * I / p.N
    return p.mu * (p.N - S) - new, new - (p.gamma + p.mu) * I, p.gamma * I - p.mu * R, new, 0


def sirs(y, p):
    S, I, R = y
    new = p.beta * S * I / p.N
    return p.omega * R - new, new - p.gamma * I, p.gamma * I - p.omega * R, new, 0


def seir(y, p):
    S, E, I, _ = y
    new = p.beta * S * I / p.N
    return -new, new - p.sigma * E, p.sigma * E - p.gamma * I, p.gamma * I, new, 0


def mseir(y, p):
    M, S, E, I, R = y
    new = p.beta * S * I / p.N
    dM = p.mu * (p.N - S) - (p.delta + p.mu) * M
    dS = p.delta * M - new  # Births to susceptible mothers cancel the deaths in S.
    dE = new - (p.sigma + p.mu) * E
    dI = p.sigma * E - (p.gamma + p.mu) * I
    return dM, dS, dE, dI, p.gamma * I - p.mu * R, new, 0


def seird(y, p):
    S, E, I, _, _ = y
    new = p.beta * S * I / p.N
    dI = p.delta * E - (p.gamma + p.mu) * I
    return -new, new - p.delta * E, dI, p.gamma * I, p.mu * I, new, p.mu * I


def _ebola_exits(p):
    """Rates per person: I to H, I to R, I to F, H to R and H to F."""
    delta_1 = p.delta * p.gamma_I / (p.delta * p.gamma_I + (1 - p.delta) * p.gamma_D)
    delta_2 = p.delta * p.gamma_IH / (p.delta * p.gamma_IH + (1 - p.delta) * p.gamma_DH)
    x = p.theta * (p.gamma_I * (1 - delta_1) + p.gamma_D * delta_1)
    theta_1 = x / (x + (1 - p.theta) * p.gamma_H)
    return (
        p.gamma_H * theta_1,
        p.gamma_I * (1 - theta_1) * (1 - delta_1),
        p.gamma_D * (1 - theta_1) * delta_1,
        p.gamma_IH * (1 - delta_2),
        p.gamma_DH * delta_2,
    )


def seihfr(y, p):
    S, E, I, H, F, _ = y
    ih, ir, i_f, hr, hf = _ebola_exits(p)
    new = S * (p.beta_I * I + p.beta_H * H + p.beta_F * F) / p.N
    deaths = i_f * I + hf * H
    dI = p.alpha * E - (ih + ir + i_f) * I
    dH = ih * I - (hr + hf) * H
    dR = ir * I + hr * H + p.gamma_F * F
    return -new, new - p.alpha * E, dI, dH, deaths - p.gamma_F * F, dR, new, deaths


def seihfdr(y, p):
    S, E, I, H, F, D, R = y
    ih, ir, i_f, hr, hf = _ebola_exits(p)
    new = S * (p.beta_I * I + p.beta_H * H + p.beta_F * F) / p.N
    deaths = i_f * I + hf * H
    births = p.mu * (p.N - F - D)
    dS = (1 - p.k) * births - new - p.mu * S
    dE = new - (p.alpha + p.mu) * E
    dI = p.alpha * E - (ih + ir + i_f + p.mu) * I
    dH = ih * I - (hr + hf + p.mu) * H
    dR = p.k * births + ir * I + hr * H - p.mu * R
    return dS, dE, dI, dH, deaths - p.gamma_F * F, p.gamma_F * F, dR, new, deaths


def seir_hcd(y, p):
    S, E, I, R, H, C, _ = y
    new = (1 - p.a / 5) * S * (p.alpha_I * I + p.alpha_E * E) / p.N
    dE = new - (p.kappa + p.rho) * E
    dI = p.kappa * E - (p.beta + p.nu) * I
    dR = p.rho * E + p.beta * I + p.epsilon_HR * H - p.gamma * R
    dH = p.nu * I + p.epsilon_CH * C - (p.epsilon_HR + p.epsilon_HC) * H
    dC = p.epsilon_HC * H - (p.epsilon_CH + p.mu) * C
    return p.gamma * R - new, dE, dI, dR, dH, dC, p.mu * C, new, p.mu * C


def _svis(y, p, new):
    S, I, V = y
    dS = (1 - p.q) * p.Lambda - new + p.gamma * I + p.theta * V - (p.mu + p.p) * S
    dI = new - (p.mu + p.gamma + p.alpha) * I
    dV = p.q * p.Lambda + p.p * S - (p.mu + p.theta) * V
    return dS, dI, dV, new, p.alpha * I


def svis_mass_action(y, p):
    return _svis(y, p, p.beta * y[0] * y[1])


def svis_standard(y, p):
    return _svis(y, p, p.beta * y[0] * y[1] / sum(y))


def siuwr(y, p):
    S, I, U, W, _, _ = y
    new = p.beta * S * (I + U)
    deaths = p.alpha_1 * U + p.alpha_2 * W
    dI = new - (p.gamma + p.delta + p.rho) * I
    dU = p.delta * I - (p.eta + p.alpha_1 + p.tau) * U
    dW = p.gamma * I + p.tau * U - (p.eta + p.alpha_2) * W
    return -new, dI, dU, dW, p.eta * (U + W) + p.rho * I, deaths, new, deaths


@dataclass(frozen=True)
class Model:
    derivatives: Callable
    compartments: str
    # Every flow is switched on and no two rates are equal, so that a swap cannot hide.
    parameters: dict[str, float]


_EBOLA = {
    "beta_I": 0.16,
    "beta_H": 0.062,
    "beta_F": 0.489,
    "alpha": 1 / 12,
    "gamma_H": 1 / 3.24,
    "gamma_DH": 1 / 10.07,
    "gamma_IH": 1 / 15.88,
    "gamma_I": 1 / 15,
    "gamma_D": 1 / 13.31,
    "gamma_F": 1 / 2.01,
    "delta": 0.57,
    "theta": 0.516,
}
_COVID = {
    "alpha_E": 0.55,
    "alpha_I": 0.13,
    "kappa": 0.2,
    "rho": 0.03,
    "beta": 0.1,
    "nu": 0.02,
    "epsilon_HR": 0.225,
    "epsilon_HC": 0.025,
    "epsilon_CH": 0.11,
    "mu": 0.05,
    "gamma": 0.001,
    "a": 1.5,
    "tau": 2,
}
_SVIS = {"Lambda": 2000, "mu": 0.002, "gamma": 0.1, "alpha": 0.005, "p": 0.01, "theta": 0.02}
_SIUWR = {
    "gamma": 0.11,
    "delta": 0.03,
    "eta": 0.14,
    "alpha_1": 0.002,
    "alpha_2": 0.0005,
    "tau": 0.02,
    "rho": 0.01,
}
_SIR = {"beta": 0.4, "gamma": 0.125}

MODELS = {
    "si": Model(si, "SI", {"beta": 0.2}),
    "sis": Model(sis, "SI", _SIR),
    "sir": Model(sir, "SIR", _SIR),
    "sir-vital": Model(sir_vital, "SIR", _SIR | {"mu": 4e-4}),
    "sirs": Model(sirs, "SIR", _SIR | {"omega": 0.006}),
    "seir": Model(seir, "SEIR", _SIR | {"sigma": 0.2}),
    "mseir": Model(mseir, "MSEIR", _SIR | {"sigma": 0.2, "delta": 0.008, "mu": 4e-4}),
    "seird": Model(seird, "SEIRD", _SIR | {"delta": 0.2, "mu": 0.03}),
    "seihfr": Model(seihfr, "SEIHFR", _EBOLA),
    "seihfdr": Model(seihfdr, "SEIHFDR", _EBOLA | {"mu": 1e-4, "k": 0.05}),
    "seir-hcd": Model(seir_hcd, "SEIRHCD", _COVID),
    "svis-mass-action": Model(svis_mass_action, "SIV", _SVIS | {"beta": 4e-7, "q": 0.3}),
    "svis-standard": Model(svis_standard, "SIV", _SVIS | {"beta": 0.4, "q": 0.3}),
    "siuwr": Model(siuwr, "SIUWRD", _SIUWR | {"beta": 4e-7}),
}


def scenario(model, population=1e6, parameters=None, **fields):
    """A scenario with every value spelt out, and the same R0 whatever the population."""
    values = dict(MODELS[model].parameters)
    if model in ("svis-mass-action", "siuwr"):
        values["beta"] *= 1e6 / population
    if "Lambda" in values:
        values["Lambda"] *= population / 1e6
    return {
        "model": model,
        "population": population,
        "parameters": values | (parameters or {}),
        "initial": {"I": 10},
        "days": 365,
        **fields,
    }


def parameters_on(scenario, day, switches_on=None):
    """The values in force on `day`. Interventions are on or off as they are on `switches_on`."""
    base = scenario["parameters"]
    switches_on = day if switches_on is None else switches_on
    values = dict(base)
    for name, points in scenario.get("series", {}).items():
        values[name] = float(np.interp(day - _lag(scenario, name), *zip(*points, strict=True)))
    # Values go first, since factors multiply on top of them.
    for change in sorted(scenario.get("interventions", ()), key=lambda c: "factor" in c):
        name = change["parameter"]
        if change["start"] <= switches_on - _lag(scenario, name) < change.get("end", math.inf):
            values[name] = change.get("value", values[name]) * change.get("factor", 1)
    return SimpleNamespace(N=scenario["population"], **values)


def reproduction_number(model, state, p):
    """Infections caused by one new case in `state`, by following that case through the model."""
    share = state["S"] / p.N
    mu = getattr(p, "mu", 0)
    if model == "si":
        return math.inf
    if model in ("seihfr", "seihfdr"):
        ih, ir, i_f, hr, hf = _ebola_exits(p)
        days_ill = p.alpha / (p.alpha + mu) / (ih + ir + i_f + mu)
        days_in_hospital = days_ill * ih / (hr + hf + mu)
        days_unburied = (days_ill * i_f + days_in_hospital * hf) / p.gamma_F
        return share * (
            p.beta_I * days_ill + p.beta_H * days_in_hospital + p.beta_F * days_unburied
        )
    if model == "seir-hcd":
        contacts = p.alpha_E + p.alpha_I * p.kappa / (p.beta + p.nu)
        return (1 - p.a / 5) * share * contacts / (p.kappa + p.rho)
    if model == "siuwr":
        days = (1 + p.delta / (p.eta + p.alpha_1 + p.tau)) / (p.gamma + p.delta + p.rho)
        return p.beta * state["S"] * days
    if model.startswith("svis"):
        mixing = state["S"] + state["I"] + state["V"] if model == "svis-standard" else 1
        return p.beta * state["S"] / mixing / (mu + p.gamma + p.alpha)
    survives_latency = p.sigma / (p.sigma + mu) if model == "mseir" else 1
    return share * survives_latency * p.beta / (p.gamma + mu)


def basic_reproduction_number(scenario):
    p = SimpleNamespace(N=scenario["population"], **scenario["parameters"])
    state = {"S": p.N * (1 - getattr(p, "k", 0))}
    if scenario["model"].startswith("svis"):
        unit = p.Lambda / (p.mu * (p.mu + p.theta + p.p))
        state = {"S": unit * ((1 - p.q) * p.mu + p.theta), "I": 0, "V": unit * (p.mu * p.q + p.p)}
    return reproduction_number(scenario["model"], state, p)


def trajectory(scenario, times, stiff=False):
    """Compartments and the running totals `infections` and `deaths` at `times`, which ascend."""
    model = MODELS[scenario["model"]]
    names = [*model.compartments, "infections", "deaths"]
    times = np.asarray(times, dtype=float)
    pulses = _pulses(scenario, times[-1])
    edges = sorted({0, times[-1], *pulses, *(d for d in _changes(scenario) if 0 < d < times[-1])})
    if stiff:
        options = {"method": "Radau", "rtol": 1e-9, "atol": 1e-10}
    else:
        # The infected keep their relative accuracy through the deepest trough.
        atol = [1e-120 if name in "EIHFCUW" else 1e-10 for name in names]
        options = {"method": "DOP853", "rtol": 1e-11, "atol": atol, "first_step": 1e-4}

    rows = np.empty((len(times), len(names)))
    state = _pulsed(_start(scenario, names), pulses.get(0, ()), names)
    for start, end in itertools.pairwise(edges):
        derivatives = _derivatives(scenario, (start + end) / 2)
        inside = (start <= times) & (times < end)
        piece = solve_ivp(derivatives, (start, end), state, t_eval=[*times[inside], end], **options)
        assert piece.success, piece.message
        rows[inside] = piece.y.T[:-1]
        state = _pulsed(piece.y[:, -1], pulses.get(end, ()), names)
    rows[-1] = state
    return pd.DataFrame(rows, index=times, columns=names)


def table(scenario, stiff=False):
    """What `simulate(scenario).table` should hold, Rt aside."""
    rows = trajectory(scenario, range(scenario["days"] + 1), stiff)
    for total in ("infections", "deaths"):
        rows[f"new_{total}"] = np.diff(rows.pop(total), prepend=0)
    return rows


def prevalence(model, rows):
    return rows["I"] + rows["U"] + rows["W"] if model == "siuwr" else rows["I"]


def _derivatives(scenario, middle):
    derivatives = MODELS[scenario["model"]].derivatives
    if scenario.get("series"):
        return lambda t, y: derivatives(y[:-2].tolist(), parameters_on(scenario, t, middle))
    constant = parameters_on(scenario, middle)
    return lambda _, y: derivatives(y[:-2].tolist(), constant)


def _lag(scenario, name):
    return scenario["parameters"]["tau"] if (scenario["model"], name) == ("seir-hcd", "a") else 0


def _changes(scenario):
    for change in scenario.get("interventions", ()):
        lag = _lag(scenario, change["parameter"])
        yield from (change["start"] + lag, change.get("end", math.inf) + lag)
    for name, points in scenario.get("series", {}).items():
        yield from (day + _lag(scenario, name) for day, _ in points)


def _pulses(scenario, last_day):
    by_day = {}
    for pulse in scenario.get("pulses", ()):
        day = pulse["start"]
        while day <= last_day:
            by_day.setdefault(day, []).append(pulse)
            day += pulse.get("every", math.inf)
    return by_day


def _pulsed(state, pulses, names):
    people = dict(zip(names, state, strict=True))
    for pulse in pulses:
        moved = pulse["fraction"] * people[pulse["from"]]
        people[pulse["from"]] -= moved
        people[pulse["to"]] += moved
    return list(people.values())


def _start(scenario, names):
    population = scenario["population"]
    people = dict.fromkeys(names, 0.0)
    for name, amount in scenario["initial"].items():
        people[name] = float(amount[:-1]) / 100 * population if isinstance(amount, str) else amount
    if scenario["model"] == "seihfdr":
        people["R"] += scenario["parameters"]["k"] * population
    people["S"] = population - sum(people.values())
    return list(people.values())
