"""The `rt` command. It imports pandas only once it runs."""

import argparse
import sys

from epidash.cli.case_files import add_reading_options, read_cases
from epidash.cli.output import print_columns, print_json
from epidash.errors import InputError


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", help="the file of daily case counts")
    add = parser.add_argument_group("the serial interval: mean and sd, or weights").add_argument
    add("--mean", type=float, metavar="DAYS")
    add("--sd", type=float, metavar="DAYS")
    add("--weights", type=numbers, metavar="0,W1,W2,...", help="of each day, from day 0")
    parser.add_argument("--window", type=int, default=7, metavar="DAYS", help="default: 7")
    parser.add_argument("--format", choices=["text", "csv", "json"], default="text")
    add_reading_options(parser)


def numbers(text: str) -> list[float]:
    """Reads a list. argparse puts this function's name in its message."""
    return [float(part) for part in text.replace(",", " ").split()]


def run(options: argparse.Namespace) -> None:
    from epidash.fitting.rt import rt_from_counts

    moments = {"mean": options.mean, "sd": options.sd}
    given = sum(value is not None for value in moments.values())
    if given != (len(moments) if options.weights is None else 0):
        raise InputError(
            "Give the serial interval as in --mean 4.7 --sd 2.9, or as in --weights 0,0.4,0.6.",
            code="bad_serial_interval",
        )
    cases = read_cases(options)
    table = rt_from_counts(cases, moments if given else options.weights, options.window)
    notes = [*cases.attrs["notes"], *table.attrs["notes"]]
    if "date" in table:
        table["date"] = table["date"].dt.strftime("%Y-%m-%d")
    if options.format == "json":
        print_json(table=table.to_dict("records"), notes=notes)
        return
    if options.format == "csv":
        print(table.to_csv(index=False, lineterminator="\n"), end="")
    else:
        rows = (
            (str(when), f"{rt:.2f}", f"{low:.2f} to {high:.2f}")
            for when, rt, low, high in table.dropna().itertuples(index=False)
        )
        print_columns([(str(table.columns[0]).capitalize(), "Rt", "95% interval"), *rows])
    sys.stderr.writelines(f"Note: {note}\n" for note in notes)
