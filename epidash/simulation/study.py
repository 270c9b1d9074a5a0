"""The published comparison of four Ebola models: its runs, and its figures where we have them."""

import csv
import functools
import tomllib
from typing import Any, NamedTuple

from epidash.errors import InputError, unknown
from epidash.models.library import get_model
from epidash.resources import data_folder
from epidash.schema import Number, Schema
from epidash.simulation.result import Result

COLUMNS = {
    "peak_day": "Peak day",
    "peak_pct": "Peak",
    "end_day": "End day",
    "S_end_pct": "S at the end",
    "R_end_pct": "R at the end",
    "D_end_pct": "D at the end",
    "removed_end_pct": "R + D at the end",
}
_FILES = data_folder("presets") / "published" / "yausheva-2016"


class _Run(Schema):
    name: str
    model: str
    parameters: dict[str, Number] = {}


class Study(Schema):
    name: str
    source: str
    presets: tuple[str, ...]
    starts: tuple[dict[str, Number], ...]
    runs: tuple[_Run, ...]


class StudyRun(NamedTuple):
    name: str
    scenario: dict[str, Any]
    published: dict[str, float]


@functools.cache
def the_study() -> Study:
    text = _FILES.with_suffix(".toml").read_text("utf-8")
    return Study.read(tomllib.loads(text), "The study")


def study_runs(preset: str, start: int) -> list[StudyRun]:
    study = the_study()
    if preset not in study.presets:
        raise unknown("preset", preset, study.presets, study.name)
    if not 0 <= start < len(study.starts):
        raise InputError(
            "{study} has starts 0 to {last}, not {start}.",
            code="study_start",
            study=study.name,
            last=len(study.starts) - 1,
            start=start,
        )
    shares = study.starts[start]
    initial = {name: f"{share:g}%" for name, share in shares.items()}
    return [
        StudyRun(
            run.name,
            {
                "model": run.model,
                "preset": preset,
                "parameters": run.parameters,
                "initial": initial,
            },
            _published().get(
                (preset, run.model, run.parameters.get("k", 0), shares.get("E", 0), shares["I"]), {}
            ),
        )
        for run in study.runs
        if shares.keys() <= get_model(run.model).compartments.keys()
    ]


def our_figures(result: Result) -> dict[str, float | None]:
    """The study's columns for one of our runs. Sizes are in per cent of the population."""
    found = result.indicators
    scale = 100 / result.scenario.population
    end = {name: count * scale for name, count in found.at_end.items()}
    peak = None if found.peak_size is None else found.peak_size * scale
    removed = end["R"] + end.get("D", 0)
    figures = (found.peak_day, peak, found.end_day, end["S"], end["R"], end.get("D"), removed)
    return dict(zip(COLUMNS, figures, strict=True))


@functools.cache
def _published() -> dict[tuple[Any, ...], dict[str, float]]:
    rows = csv.DictReader(_FILES.with_suffix(".csv").read_text("utf-8").splitlines())
    return {
        (
            row["preset"],
            row["model"],
            *(float(row[key] or 0) for key in ("k", "initial_E_pct", "initial_I_pct")),
        ): {key: float(row[key]) for key in COLUMNS if row[key]}
        for row in rows
    }
