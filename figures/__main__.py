"""The command line: brokerage-figures --help."""

import argparse
import sys
from pathlib import Path

from figures import catalogue, cells, page, rounds, style, sweep, trace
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
    regrets = commands.add_parser("sweep", help="plot the CSV of a sweep, as PDF, SVG and PNG beside it")
    prices = commands.add_parser("trace", help="plot the CSV of `simulate --trace` or `replay --trace` in the same way")
    for command in (regrets, prices):
        command.add_argument("files", nargs="+", type=Path, metavar="FILE.csv")
        command.add_argument("--width", type=float, metavar="INCHES", help="such as 3.25, for one column of a paper")
    regrets.add_argument("--no-bounds", dest="bounds", action="store_false", help="leave out the bounds")
    return root


def require_unread(paths: list[Path]) -> None:
    """No plot may take the place of a file that is read."""
    outputs = [path.with_suffix(f".{extension}") for path in paths if path.name for extension in style.METADATA]
    for output in outputs + [output.with_name(f".{output.name}.part") for output in outputs]:
        for path in paths:
            if output.exists() and path.exists() and output.samefile(path):
                raise InputError(f"writing {output} would overwrite the input {path}; rename it")


def plot_files(arguments: argparse.Namespace) -> None:
    width = page.checked_width(arguments.width)
    require_unread(arguments.files)
    for path in arguments.files:
        figure = page.PaperFigure()
        if arguments.command == "sweep":
            sweep.draw(figure, cells.read(path), width, arguments.bounds)
        else:
            trace.draw(figure, rounds.read(path), width)
        style.save(figure, path.with_suffix(""))
        print(f"Wrote {path.with_suffix('.png')}, and the same as PDF and SVG")


def run(arguments: argparse.Namespace) -> None:
    if arguments.command == "draw":
        catalogue.draw_all(arguments.names or catalogue.names(), Results(arguments.results))
    elif arguments.command == "report":
        write_report(Results(arguments.results))
    else:
        plot_files(arguments)


def main() -> int:
    try:
        run(parser().parse_args())
    except (InputError, OSError) as error:
        print(f"brokerage-figures: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
