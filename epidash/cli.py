"""The `epidash` command."""

import argparse
import csv
import io
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NoReturn

import orjson

from epidash.analysis import report
from epidash.analysis.result import analyse
from epidash.errors import InputError, quote
from epidash.models.library import all_models
from epidash.simulation import summary
from epidash.simulation.files import MAX_FILE_BYTES, read_scenario_file
from epidash.simulation.presets import all_presets, country_table
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario, resolve
from epidash.simulation.tables import daily_csv, daily_table


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows would otherwise write a pipe in a code page that has no R₀.
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        given = list(sys.argv[1:] if arguments is None else arguments)
        options = _parser().parse_args(given or ["serve"])
        options.action(options)
        sys.stdout.flush()
    except InputError as error:
        print("epidash:", " ".join(str(error).split()), file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would fail again on flushing at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="epidash", description="Compartmental epidemic models.")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")

    def command(
        name: str, action: Callable[[argparse.Namespace], None], description: str
    ) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=description, description=description)
        added.set_defaults(action=action)
        return added

    serve = command("serve", _serve, "serve the dashboard (the default)")
    serve.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    serve.add_argument("--port", type=int, default=8050, help="default: %(default)s")
    _add_scenario_options(command("run", _run, "simulate a scenario"))
    _add_scenario_options(command("analyze", _analyze, "explain R0 and find the equilibria"))
    command("models", _models, "list the models")
    command("presets", _presets, "list the presets and countries")
    return parser


def _add_scenario_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", help="a scenario file, or - for standard input")
    parser.add_argument("--model", help="a model's id; see 'epidash models'")
    parser.add_argument("--preset", help="a preset's id; see 'epidash presets'")
    parser.add_argument("--country", help="a country's code; see 'epidash presets'")
    parser.add_argument("--days", type=int, help="the number of days in the table")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="set a parameter"
    )
    parser.add_argument("--format", choices=["text", "json", "csv"], default="text")


def _scenario(options: argparse.Namespace) -> Scenario:
    if options.file is None and options.model is None:
        raise InputError("Give a scenario file, or a model as in --model sir.")
    data = {} if options.file is None else read_scenario_file(_read(options.file))
    for key in ("model", "preset", "country", "days"):
        if getattr(options, key) is not None:
            data[key] = getattr(options, key)
    for setting in options.set:
        name, _, text = setting.partition("=")
        try:
            value = float(text)
        except ValueError:
            raise InputError(f"--set takes NAME=NUMBER, not {quote(setting)}.") from None
        if isinstance(data.setdefault("parameters", {}), dict):
            data["parameters"][name] = value
    return resolve(data)


def _read(file: str) -> bytes:
    if file == "-":
        return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    try:
        with Path(file).open("rb") as stream:
            return stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        hint = f" For the model, use --model {file}." if file in all_models() else ""
        raise InputError(f"Cannot read {file}: {error.strerror}.{hint}") from None


def _serve(options: argparse.Namespace) -> None:
    from epidash.web.serving import serve  # Dash is slow to import; other commands do without.

    serve(options.host, options.port)


def _run(options: argparse.Namespace) -> None:
    result = Result(_scenario(options))
    if options.format == "csv":
        print(daily_csv(result), end="")
    elif options.format == "json":
        _print_json(
            scenario=result.scenario.to_dict(),
            indicators=dict(result.indicators),
            table=daily_table(result).to_dict("records"),
        )
    else:
        print(result.scenario.model.name, summary.sentence(result), "", sep="\n")
        _print_columns((c.title, c.value, c.detail) for c in summary.cards(result).values())


def _analyze(options: argparse.Namespace) -> None:
    scenario = _scenario(options)
    analysis = analyse(scenario)
    if options.format == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows(report.csv_rows(analysis))
    elif options.format == "json":
        _print_json(scenario=scenario.to_dict(), **report.json_fields(analysis))
    else:
        print(scenario.model.name, report.opening(scenario, analysis), sep="\n")
        for heading, rows in report.sections(scenario, analysis):
            print(f"\n{heading}")
            _print_columns(("", *row) for row in rows)


def _models(_: argparse.Namespace) -> None:
    _print_columns(
        (key, model.name, " ".join(model.parameters)) for key, model in all_models().items()
    )


def _presets(_: argparse.Namespace) -> None:
    _print_columns(
        (key, preset.name, preset.status, " ".join(preset.models))
        for key, preset in all_presets().items()
    )
    print("\nCountries:")
    countries = country_table().countries
    _print_columns((code, c.name, f"{c.population:,.0f}") for code, c in countries.items())


def _print_json(**fields: Any) -> None:
    """Strict JSON, in which an infinite or undefined number is null."""
    print(orjson.dumps(fields, option=orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY).decode())


def _print_columns(rows: Iterable[Sequence[str]]) -> None:
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        print("  ".join(cell.ljust(n) for cell, n in zip(row, widths, strict=True)).rstrip())
