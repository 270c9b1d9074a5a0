"""The `optimize` command. It imports the optimisers only once it runs."""

import argparse
import csv
import dataclasses
import sys

from epidash.cli.case_files import named_values
from epidash.cli.output import print_columns, print_json, warn
from epidash.cli.scenarios import add_scenario_options, read_bounds, read_scenario
from epidash.errors import InputError
from epidash.planning.aims import PUBLIC, read_request


def add_options(parser: argparse.ArgumentParser) -> None:
    add_scenario_options(parser)
    add = parser.add_argument_group("the search").add_argument
    add(
        "--free",
        action="append",
        required=True,
        metavar="NAME=LOW:HIGH",
        help="what may vary, as in interventions.0.start=0:200",
    )
    add("--minimize", required=True, choices=PUBLIC)
    add("--at-most", action="append", metavar="NAME=LIMIT", help="as in hospital_peak=43600")
    add("--seed", type=int, default=0)


def run(options: argparse.Namespace) -> None:
    from epidash.planning import words
    from epidash.planning.plan import answer_request

    limits = {name: _limit(text) for name, text in named_values(options, "at_most").items()}
    request = read_request(read_bounds(options, "free"), options.minimize, limits, options.seed)
    plan, answer = answer_request(read_scenario(options), request)
    warn(plan.warnings)
    if options.format == "json":
        print_json(**dataclasses.asdict(plan))
    elif options.format == "csv":
        rows = [*plan.values.items(), ("objective", plan.objective), ("feasible", plan.feasible)]
        csv.writer(sys.stdout, lineterminator="\n").writerows([("name", "value"), *rows])
    else:
        scenario, outcome = answer.run.scenario, answer.aim.outcome
        print("The best plan" if plan.feasible else "The nearest plan, which is over a limit")
        print_columns(("", name, f"{value:.10g}") for name, value in plan.values.items())
        print()
        lines: list[tuple[str, ...]] = []
        for name in answer.aim.quantities:
            lines.append(
                (words.NAMES[name], words.figure(scenario, name, answer.figures[name]), "")
            )
            if name == outcome:
                lines += [(f"  {when}", *rest) for when, *rest in words.timing_rows(answer)]
        print_columns(lines)


def _limit(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(
            "--at-most takes NAME=NUMBER, and {text!r} is not a number.",
            code="not_a_setting",
            text=text,
        ) from None
