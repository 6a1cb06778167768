"""The command line: brokerage-figures --help."""

import argparse
import sys
from pathlib import Path

from figures import catalogue, style, sweep
from figures.report.site import write_report
from figures.results import InputError, Results


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(prog="brokerage-figures", description="Shows what `brokerage` has computed.")
    commands = root.add_subparsers(dest="command", required=True)
    draw = commands.add_parser("draw", help="draw the figures into RESULTS/figures/")
    draw.add_argument("names", nargs="*", metavar="NAME", help=f"default: all of {', '.join(catalogue.names())}")
    report = commands.add_parser("report", help="write RESULTS/index.html, once the figures are drawn")
    for command in (draw, report):
        command.add_argument("--results", type=Path, default=Path("results"),
                             help="the folder that `reproduce --out` and `verify --out` wrote (default: results)")
    plot = commands.add_parser("sweep", help="plot the CSV of a sweep, as PDF, SVG and PNG beside it")
    plot.add_argument("files", nargs="+", type=Path, metavar="FILE.csv")
    return root


def run(arguments: argparse.Namespace) -> None:
    if arguments.command == "draw":
        catalogue.draw_all(arguments.names or catalogue.names(), Results(arguments.results))
    elif arguments.command == "report":
        write_report(Results(arguments.results))
    else:
        sweep.require_unread(arguments.files)
        for path in arguments.files:
            style.save(sweep.draw(path), path.with_suffix(""))
            print(f"Wrote {path.with_suffix('.png')}, and the same as PDF and SVG")


def main() -> int:
    try:
        run(parser().parse_args())
    except (InputError, OSError) as error:
        print(f"brokerage-figures: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
