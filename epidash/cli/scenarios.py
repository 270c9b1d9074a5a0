"""The options that give a command its scenario."""

import argparse
import copy
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from epidash.cli.case_files import named_values
from epidash.errors import InputError
from epidash.models.library import all_models, own_model
from epidash.models.positions import line_at, locate
from epidash.simulation.files import MAX_FILE_BYTES, read_scenario_file
from epidash.simulation.scenario import Scenario, resolve
from epidash.text_files import decode_text


def add_scenario_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", help="a scenario file, or - for standard input")
    parser.add_argument("--model", help="a model's id (see 'epidash models'), or a .toml file")
    parser.add_argument("--preset", help="a preset's id; see 'epidash presets'")
    parser.add_argument("--country", help="a country's code; see 'epidash presets'")
    parser.add_argument("--days", type=int, help="the number of days in the table")
    parser.add_argument(
        "--ages",
        type=bands,
        metavar="usual|0,5,20,65",
        help="split by the country's ages: in the usual bands, or at these lower edges",
    )
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="set a parameter"
    )
    parser.add_argument("--format", choices=["text", "json", "csv"], default="text")


def bands(text: str) -> dict[str, list[int]]:
    """Reads the value of --ages. argparse puts this function's name in its message."""
    return {} if text == "usual" else {"bands": [int(edge) for edge in text.split(",")]}


def read_scenario(options: argparse.Namespace, base: Mapping[str, Any] | None = None) -> Scenario:
    if options.file is None and options.model is None and not base:
        raise InputError(
            "Give a scenario file, or a model as in --model sir.", code="scenario_missing"
        )
    if options.file is not None and options.file.lower().endswith(".toml"):
        raise InputError(
            "A scenario file is JSON. For a model file, use --model {file}.",
            code="model_file_as_scenario",
            file=options.file,
        )
    data = (
        copy.deepcopy(dict(base or {}))
        if options.file is None
        else read_scenario_file(_read(options.file))
    )
    _make_way(data, options)
    for key in ("model", "preset", "country", "days", "population", "start_date", "ages"):
        if getattr(options, key, None) is not None:
            data[key] = getattr(options, key)
    if options.model is not None and options.model.lower().endswith(".toml"):
        data["model"] = {"source": _read_model(options.model)}
    for setting in options.set:
        name, _, text = setting.partition("=")
        try:
            value = float(text)
        except ValueError:
            raise InputError(
                "--set takes NAME=NUMBER, not {setting!r}.", code="not_a_setting", setting=setting
            ) from None
        if isinstance(data.setdefault("parameters", {}), dict):
            data["parameters"][name] = value
    return resolve(data)


def read_bounds(options: argparse.Namespace, flag: str) -> dict[str, tuple[float, float]]:
    """Reads an option that is repeated as NAME=LOW:HIGH."""
    bounds = {}
    for name, text in named_values(options, flag).items():
        try:
            low, high = map(float, text.split(":"))
        except ValueError:
            raise InputError(
                "--{flag} takes NAME=LOW:HIGH, not {text!r}.",
                code="not_bounds",
                flag=flag,
                text=text,
            ) from None
        bounds[name] = low, high
    return bounds


def _make_way(data: dict[str, Any], options: argparse.Namespace) -> None:
    """A saved file holds every value, and would overrule another preset or country."""
    replaced = []
    if options.preset not in (None, data.get("preset")) and "preset" in data:
        replaced += ["parameters", "initial", "days", "population", "beds_per_1000"]
    if options.country not in (None, data.get("country")):
        replaced += ["population", "beds_per_1000"]
        if options.model is None and isinstance(data.get("parameters"), dict):
            parameters = resolve(data).model.parameters
            data["parameters"] = {
                n: v for n, v in data["parameters"].items() if not parameters[n].life_expectancy
            }
    for key in replaced:
        data.pop(key, None)


def _read_model(file: str) -> str:
    content, source = _read(file), ""
    try:
        source = decode_text(content)
        own_model(source)
    except InputError as error:
        place = locate(source, error.path) if error.path else None
        if place is None:
            raise error.within("{file}: {error}", file=file) from None
        line = line_at(source, place.start)
        raise error.within("{file}, line {line}: {error}", file=file, line=line) from None
    return source


def _read(file: str) -> bytes:
    if file == "-":
        return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    try:
        with Path(file).open("rb") as stream:
            return stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        hint = f" For the model, use --model {file}." if file in all_models() else ""
        raise InputError(
            "Cannot read {file}: {reason}.{hint}",
            code="file_unreadable",
            file=file,
            reason=error.strerror,
            hint=hint,
        ) from None
