"""Hand-written equations and closed-form R0 for the models of an introductory course.

As in `reference.py`, nothing here imports epidash or reads its model files. These models also have
longer compartment names, mosquitoes or bacteria, rates per year, and a calendar.
"""

# I is the name of a compartment.
# ruff: noqa: E741

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace as Values

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

State = Sequence[float]
SCHOOL_HOLIDAYS = ((105, 120), (214, 229), (314, 365))

# Each right-hand side returns the derivatives, then people's infections and deaths from them.


def malaria(y: State, p: Values) -> State:
    S, I, S_m, I_m = y
    new = p.a * p.b * I_m * S / p.N
    bitten = p.a * p.c * S_m * I / p.N
    return (
        p.r * I - new,
        new - p.r * I,
        p.g * (p.m * p.N - S_m) - bitten,
        bitten - p.g * I_m,
        new,
        0,
    )


def dengue(y: State, p: Values) -> State:
    S, E, I, _, S_m, E_m, I_m = y
    new = p.a * p.b * I_m * S / p.N
    bitten = p.a * p.c * S_m * I / p.N
    people = -new, new - p.sigma * E, p.sigma * E - p.gamma * I, p.gamma * I
    dS_m = p.g * (p.m * p.N - S_m) - bitten
    return *people, dS_m, bitten - (p.nu + p.g) * E_m, p.nu * E_m - p.g * I_m, new, 0


def cholera(y: State, p: Values) -> State:
    S, I, _, B = y
    new = p.beta * S * B / (p.K + B)
    return -new, new - p.gamma * I, p.gamma * I, p.xi * I / p.N - p.delta * B, new, 0


def two_strains(y: State, p: Values) -> State:
    S, I, J, R = y
    first, second = p.beta_1 * S * I / p.N, p.beta_2 * S * J / p.N
    dR = p.gamma_1 * I + p.gamma_2 * J - p.omega * R
    new = first + second
    return p.omega * R - new, first - p.gamma_1 * I, second - p.gamma_2 * J, dR, new, 0


def _mixing(p: Values) -> np.ndarray:
    """Who is infected by whom: the rate in a row's group from the share ill in a column's."""
    contacts = np.array([1, p.k])
    offered = contacts * [1 - p.f, p.f]
    partners = p.p * np.eye(2) + (1 - p.p) * offered / offered.sum()
    return np.asarray(p.beta * contacts[:, None] * partners)


def risk_groups(y: State, p: Values) -> State:
    S, I, S_H, I_H = y
    low, high = [S, S_H] * (_mixing(p) @ [I / (1 - p.f), I_H / p.f]) / p.N
    dI, dI_H = low - p.gamma * I, high - p.gamma * I_H
    return -dI, dI, -dI_H, dI_H, low + high, 0


def risk_groups_r0(p: Values) -> float:
    (a, b), (c, d) = _mixing(p) / p.gamma
    return float((a + d + math.sqrt((a - d) ** 2 + 4 * b * c)) / 2)


def carriers(y: State, p: Values) -> State:
    S, I, C, R = y
    new = p.beta * S * (I + p.epsilon * C) / p.N
    dC = p.q * p.gamma * I - (p.delta + p.mu) * C
    dR = (1 - p.q) * p.gamma * I + p.delta * C - p.mu * R
    return p.mu * (p.N - S) - new, new - (p.gamma + p.mu) * I, dC, dR, new, 0


def quarantine(y: State, p: Values) -> State:
    S, E, Q, I, J, _ = y
    new = p.beta * S * (I + p.epsilon * J) / p.N
    dE = new - (p.sigma + p.q) * E
    dI = p.sigma * E - (p.gamma + p.d) * I
    dJ = p.sigma * Q + p.d * I - p.gamma * J
    return -new, dE, p.q * E - p.sigma * Q, dI, dJ, p.gamma * (I + J), new, 0


def quarantine_r0(p: Values) -> float:
    days_free = p.sigma / (p.sigma + p.q) / (p.gamma + p.d)
    return float(p.beta * (days_free + p.epsilon * (1 / p.gamma - days_free)))


def hospital_overflow(y: State, p: Values) -> State:
    S, E, I, H, _, _ = y
    new = p.beta * S * I / p.N
    deaths = p.eta * (p.f_bed * H + (p.f_none - p.f_bed) * max(H - p.beds, 0))
    dH = p.h * p.gamma * I - p.eta * H
    dR = (1 - p.h) * p.gamma * I + p.eta * H - deaths
    return -new, new - p.sigma * E, p.sigma * E - p.gamma * I, dH, dR, deaths, new, deaths


def leaky_vaccine(y: State, p: Values) -> State:
    S, I, V = y
    force = p.beta * I / p.N
    new = force * (S + (1 - p.e) * V)
    dS = p.gamma * I + p.theta * V - (force + p.p) * S
    return dS, new - p.gamma * I, p.p * S - ((1 - p.e) * force + p.theta) * V, new, 0


def tuberculosis(y: State, p: Values) -> State:
    S, L, I, R = y
    new = p.beta * S * I / p.N
    dL = (1 - p.p) * new - (p.v + p.mu) * L
    dI = p.p * new + p.v * L - (p.gamma + p.d + p.mu) * I
    a_year = p.mu * (p.N - S) - new, dL, dI, p.gamma * I - p.mu * R, new, p.d * I
    return [change / 365 for change in a_year]


def measles_school(y: State, p: Values) -> State:
    S, E, I, R = y
    new = p.beta * (1 - p.h if p.is_holiday else 1) * S * I / p.N
    dS = p.mu * ((1 - p.p) * p.N - S) - new
    dR = p.gamma * I + p.mu * (p.p * p.N - R)
    return dS, new - (p.sigma + p.mu) * E, p.sigma * E - (p.gamma + p.mu) * I, dR, new, 0


@dataclass(frozen=True)
class Model:
    derivatives: Callable[[State, Values], State]
    compartments: str
    r0: Callable[[Values], float]
    # Every flow is switched on and no two rates are equal, so that a swap cannot hide.
    parameters: dict[str, float]
    # The compartment that the model fills on day 0, and the parameter that says how many a person.
    built_in: Mapping[str, str] = field(default_factory=dict)
    not_people: str = ""
    days: int = 400


_MOSQUITOES = {"a": 0.45, "b": 0.3, "c": 0.55, "m": 2.5, "g": 0.11}
_SEIR = {"beta": 0.6, "sigma": 0.22, "gamma": 0.15}

MODELS = {
    "malaria": Model(
        malaria,
        "S I S_m I_m",
        lambda p: math.sqrt(p.m * p.a**2 * p.b * p.c / (p.r * p.g)),
        _MOSQUITOES | {"r": 0.04},
        built_in={"S_m": "m"},
        not_people="S_m I_m",
    ),
    "dengue": Model(
        dengue,
        "S E I R S_m E_m I_m",
        lambda p: math.sqrt(p.m * p.a**2 * p.b * p.c / (p.gamma * p.g) * p.nu / (p.nu + p.g)),
        _MOSQUITOES | {"nu": 0.13, "sigma": 0.21, "gamma": 0.16},
        built_in={"S_m": "m"},
        not_people="S_m E_m I_m",
    ),
    "cholera": Model(
        cholera,
        "S I R B",
        lambda p: p.beta * p.xi / (p.K * p.delta * p.gamma),
        {"beta": 0.7, "K": 8e5, "xi": 1.2e5, "delta": 0.13, "gamma": 0.22},
        not_people="B",
    ),
    "two-strains": Model(
        two_strains,
        "S I J R",
        lambda p: max(p.beta_1 / p.gamma_1, p.beta_2 / p.gamma_2),
        {"beta_1": 0.5, "beta_2": 0.35, "gamma_1": 0.25, "gamma_2": 0.12, "omega": 0.01},
    ),
    "risk-groups": Model(
        risk_groups,
        "S I S_H I_H",
        risk_groups_r0,
        {"beta": 0.02, "f": 0.08, "k": 6, "p": 0.3, "gamma": 0.035},
        built_in={"S_H": "f"},
    ),
    "carriers": Model(
        carriers,
        "S I C R",
        lambda p: p.beta / (p.gamma + p.mu) * (1 + p.epsilon * p.q * p.gamma / (p.delta + p.mu)),
        {"beta": 0.2, "gamma": 0.09, "q": 0.15, "epsilon": 0.07, "delta": 0.004, "mu": 2e-4},
    ),
    "quarantine": Model(
        quarantine, "S E Q I J R", quarantine_r0, _SEIR | {"q": 0.06, "d": 0.09, "epsilon": 0.2}
    ),
    "hospital-overflow": Model(
        hospital_overflow,
        "S E I H R D",
        lambda p: p.beta / p.gamma,
        _SEIR | {"h": 0.04, "eta": 0.09, "f_bed": 0.12, "f_none": 0.55},
    ),
    "leaky-vaccine": Model(
        leaky_vaccine,
        "S I V",
        lambda p: p.beta / p.gamma * (p.theta + (1 - p.e) * p.p) / (p.theta + p.p),
        {"beta": 0.5, "e": 0.8, "p": 0.03, "theta": 0.004, "gamma": 0.12},
    ),
    "tuberculosis": Model(
        tuberculosis,
        "S L I R",
        lambda p: p.beta * (p.v + p.p * p.mu) / ((p.v + p.mu) * (p.gamma + p.d + p.mu)),
        {"beta": 12, "p": 0.13, "v": 0.005, "gamma": 0.3, "d": 0.17, "mu": 0.02},
        days=7300,
    ),
    "measles-school": Model(
        measles_school,
        "S E I R",
        lambda p: (1 - p.p) * p.beta * p.sigma / ((p.sigma + p.mu) * (p.gamma + p.mu)),
        _SEIR | {"h": 0.35, "mu": 0.003, "p": 0.1},
        days=1100,
    ),
}


def table(
    model: Model, values: Mapping[str, float], initial: Mapping[str, float], days: int
) -> pd.DataFrame:
    """The daily table, Rt aside. `values` holds the parameters, `N` and any `beds`."""
    names = model.compartments.split()
    start = dict.fromkeys(names, 0.0) | dict(initial)
    for name, parameter in model.built_in.items():
        start[name] += values[parameter] * values["N"]
    start["S"] = values["N"] - sum(start[n] for n in names if n not in model.not_people.split())

    holiday_edges = (
        year + day for year in range(0, days, 365) for span in SCHOOL_HOLIDAYS for day in span
    )
    edges = sorted({0, days, *(day for day in holiday_edges if day < days)})
    rows = [np.array([*start.values(), 0, 0])]
    for first, last in itertools.pairwise(edges):
        is_holiday = any(begins <= first % 365 < ends for begins, ends in SCHOOL_HOLIDAYS)
        piece = solve_ivp(
            lambda _, y, p: model.derivatives(y[:-2].tolist(), p),
            (first, last),
            rows[-1],
            method="DOP853",
            t_eval=range(first + 1, last + 1),
            args=[Values(**values, is_holiday=is_holiday)],
            rtol=1e-11,
            atol=1e-12,
        )
        assert piece.success, piece.message
        rows.extend(piece.y.T)
    solved = pd.DataFrame(rows, columns=[*names, "new_infections", "new_deaths"])
    for total in ("new_infections", "new_deaths"):
        solved[total] = np.diff(solved[total], prepend=0)
    return solved
