"""The `epidash` command."""

import argparse
import csv
import io
import os
import signal
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import NoReturn

from epidash.analysis import report
from epidash.analysis.result import analyse
from epidash.cli import fit, optimize, rt
from epidash.cli.output import print_columns, print_json, warn
from epidash.cli.scenarios import add_scenario_options, read_scenario
from epidash.errors import InputError
from epidash.models.library import all_models
from epidash.simulation import phrases, summary
from epidash.simulation.countries import country_names, get_country
from epidash.simulation.evenly_mixed import evenly_mixed
from epidash.simulation.presets import all_presets
from epidash.simulation.result import Result
from epidash.simulation.tables import daily_table
from epidash.simulation.warnings import scenario_warnings

_EVENLY_MIXED = "Only R₀ and the final size are by age. The rest is of the evenly mixed model."


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(
            "{reason}. See '{program} --help'.",
            code="bad_arguments",
            reason=message,
            program=self.prog,
        )


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would otherwise write a pipe in a code page that has no R₀.
            stream.reconfigure(encoding="utf-8", errors=stream.errors)
    try:
        given = list(sys.argv[1:] if arguments is None else arguments)
        options = _parse(given or ["serve"])
        options.action(options)
        sys.stdout.flush()
    except InputError as error:
        print("epidash:", " ".join(str(error).split()), file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would fail again on flushing at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = _parser()
    options, rest = parser.parse_known_args(arguments)
    # argparse gives up on optional files at the first flag, so a second one may be left over.
    if rest and options.action is fit.run and options.data is None and rest[0][:1] != "-":
        options.data = rest.pop(0)
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    return options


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
    serve.add_argument("--host", help="default: EPIDASH_HOST, or 127.0.0.1")
    serve.add_argument("--port", help="default: EPIDASH_PORT, or 8050")
    serve.add_argument("--workers", help="processes; default: EPIDASH_WORKERS, or 1")
    run = command("run", _run, "simulate a scenario")
    add_scenario_options(run)
    run.add_argument("--by-age", action="store_true", help="give the daily table for each band")
    add_scenario_options(command("analyze", _analyze, "explain R0 and find the equilibria"))
    fit.add_options(command("fit", fit.run, "fit a scenario to a file of case counts"))
    rt.add_options(command("rt", rt.run, "estimate Rt from a file of daily case counts"))
    optimize.add_options(command("optimize", optimize.run, "find the best plan for an aim"))
    command("models", _models, "list the models")
    command("presets", _presets, "list the presets and countries")
    return parser


def _serve(options: argparse.Namespace) -> None:
    from epidash.web.settings import apply_flags, settings

    apply_flags(host=options.host, port=options.port, workers=options.workers)
    chosen = settings()
    # A container's first process ignores a signal that has no handler, and starting takes a while.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    from epidash.web.serving import serve

    serve(chosen)


def _run(options: argparse.Namespace) -> None:
    result = Result(read_scenario(options))
    warn(result.warnings)
    bands = result.by_age
    table = daily_table(result, by_age=options.by_age)
    if options.format == "csv":
        print(table.to_csv(index=False, lineterminator="\n"), end="")
    elif options.format == "json":
        print_json(
            scenario=result.scenario.to_dict(),
            indicators=dict(result.indicators),
            warnings=result.warnings,
            table=table.to_dict("records"),
            **({} if bands is None else {"by_age": bands.reset_index().to_dict("records")}),
        )
    else:
        print(result.scenario.model.name, summary.sentence(result), "", sep="\n")
        print_columns((c.title, c.value, c.detail) for c in summary.cards(result).values())
        if bands is not None:
            print()
            say = partial(phrases.amount, result.scenario)
            rows = ((label, *map(say, sizes)) for label, *sizes in bands.itertuples())
            print_columns([("Band", "People", "Infections", "Deaths"), *rows])


def _analyze(options: argparse.Namespace) -> None:
    scenario = read_scenario(options)
    analysis = analyse(scenario)
    warn(scenario_warnings(scenario, analysis.r0) + [_EVENLY_MIXED] * bool(scenario.ages))
    mixed = evenly_mixed(scenario)
    if options.format == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows(report.csv_rows(analysis))
    elif options.format == "json":
        print_json(scenario=scenario.to_dict(), **report.json_fields(analysis))
    else:
        print(scenario.model.name, report.opening(mixed, analysis), sep="\n")
        for heading, rows in report.sections(mixed, analysis):
            print(f"\n{heading}")
            print_columns(("", *row) for row in rows)


def _models(_: argparse.Namespace) -> None:
    print_columns(
        (key, model.name, " ".join(model.parameters)) for key, model in all_models().items()
    )


def _presets(_: argparse.Namespace) -> None:
    print_columns(
        (key, preset.name, preset.status, " ".join(preset.models))
        for key, preset in all_presets().items()
    )
    print("\nCountries:")
    countries = {code: get_country(code) for code in country_names()}
    print_columns((code, c.name, f"{c.population:,.0f}") for code, c in countries.items())
