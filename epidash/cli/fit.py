"""The `fit` command. It imports pandas and the optimisers only once it runs."""

import argparse
import csv
import sys
from typing import TYPE_CHECKING

from epidash.cli.case_files import add_reading_options, read_cases
from epidash.cli.output import print_columns, print_json
from epidash.cli.scenarios import add_scenario_options, read_bounds, read_scenario
from epidash.errors import InputError
from epidash.fitting.settings import COLUMNS, OBJECTIVES, FitSettings

if TYPE_CHECKING:
    from epidash.fitting.result import Fit


def add_options(parser: argparse.ArgumentParser) -> None:
    add_scenario_options(parser)
    parser.add_argument("data", nargs="?", help="the file of case counts")
    parser.add_argument("--example", help="a built-in example, in place of both files")
    parser.add_argument("--population", type=float)
    parser.add_argument("--start-date", help="the date of day 0")

    add_reading_options(parser)

    add = parser.add_argument_group("fitting").add_argument
    add("--free", type=_names, action="extend", metavar="NAME,...", help="what to estimate")
    add("--bounds", action="append", metavar="NAME=LOW:HIGH", help="rates, not durations")
    add("--objective", choices=list(OBJECTIVES))
    add("--series", type=_names, action="extend", help=f"any of {','.join(COLUMNS)}")
    add("--first", type=_moment, help="the first date or day to fit")
    add("--last", type=_moment, help="the last date or day to fit")
    add("--hold-out", type=int, metavar="DAYS", help="score a forecast of the last days")
    add("--seed", type=int)
    add("--cases-are", choices=["infections", "onsets"], help="the flow that new cases count")
    add("--reported", type=float, metavar="SHARE", help="of cases, from 0 to 1")
    add("--asymptomatic", type=float, metavar="SHARE", help="seir-hcd: the published 0.42")
    add("--tested", type=float, metavar="SHARE", help="seir-hcd: c, where tests are not counted")
    add("--use-tests", action=argparse.BooleanOptionalAction, help="seir-hcd: take c from tests")


def run(options: argparse.Namespace) -> None:
    from epidash.fitting.engine import run_fit
    from epidash.fitting.examples import get_example

    if options.example:
        if options.file:
            raise InputError(
                "--example brings its own scenario and counts. Leave out the files.",
                code="example_with_files",
            )
        example = get_example(options.example)
        base, settings, cases = example.scenario, example.settings.to_dict(), example.cases()
    else:
        if options.data is None and options.model:
            options.file, options.data = None, options.file
        if options.data is None:
            raise InputError(
                "Give a scenario file and a file of counts, or as in: fit cases.csv --model sir.",
                code="fit_files_missing",
            )
        base, settings, cases = {}, {}, read_cases(options)
    given = {name: getattr(options, name) for name in FitSettings.model_fields}
    given["bounds"] = read_bounds(options, "bounds")
    settings |= {name: value for name, value in given.items() if value is not None}
    fit = run_fit(read_scenario(options, base), cases, FitSettings.read(settings, "fit"))
    _print(fit, [*cases.attrs["notes"], *fit.notes], options.format)


def _print(fit: "Fit", notes: list[str], form: str) -> None:
    from epidash.fitting import report

    remarks = [*(f"Warning: {text}" for text in fit.warnings), *(f"Note: {text}" for text in notes)]
    if form == "json":
        print_json(**fit.to_dict() | {"notes": notes})
    elif form == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows(report.csv_rows(fit))
        sys.stderr.writelines(f"{remark}\n" for remark in remarks)
    else:
        print(fit.verdict.text, end="\n\n")
        print_columns([("", "Name", "Estimate", "95% interval"), *report.estimate_rows(fit)])
        print("", *report.score_lines(fit), *remarks, sep="\n")


def _names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _moment(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text
