"""The command ``gtoqirr size``: its options, and its steps from the file to the result."""

import argparse
import io
import math
import sys
from pathlib import Path

import pandas as pd

from gtoqirr_planner.notices import Report, is_warning, tell, to_stderr
from gtoqirr_planner.reading import PartsList, read_parts
from gtoqirr_planner.results.advice import advise
from gtoqirr_planner.results.summary import summarise
from gtoqirr_planner.results.terminal import short_table
from gtoqirr_planner.results.writing import write_csv, write_table
from gtoqirr_planner.sizing import size_parts, with_idle_parts


def _share(text: str) -> float | str:
    """Read --max-load."""
    if text.strip().casefold() == "auto":
        return "auto"
    try:
        number = float(text.strip().removesuffix("%").replace(",", "."))
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise ValueError(
            f"--max-load {text}: give auto, or a share of the year above 0, such as 90% or 0.9"
        )
    if "%" in text:
        return number / 100
    if number > 1:
        raise ValueError(f"--max-load {text} could be a percentage; write it with a % sign")
    return number


def _check_output(out: Path, source: Path) -> None:
    """Refuse an output that cannot be written, before any work is done."""
    if out.exists() and out.samefile(source):
        raise ValueError(f"--out {out} is the input file; choose another name")
    if out.suffix.lower() not in (".csv", ".xlsx") or out.is_dir():
        raise ValueError(f"--out {out} must be a file ending in .csv or .xlsx")
    if not out.parent.is_dir():
        raise ValueError(f"--out {out}: there is no folder {out.parent}")


def _print_table(table: pd.DataFrame) -> None:
    """Show a person the short table, and give a pipe or a file the whole CSV."""
    if sys.stdout.isatty():
        encoding = sys.stdout.encoding or "utf-8"
        print(short_table(table).encode(encoding, "replace").decode(encoding))
    else:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", newline="")
        write_csv(table, sys.stdout)
    sys.stdout.flush()


def _read(args: argparse.Namespace, report: Report) -> PartsList:
    return read_parts(
        args.file,
        cell_rate=args.cell_rate,
        carrying_rate=args.carrying_rate,
        minutes_per_year=args.minutes_per_year,
        decimal=args.decimal,
        sheet=args.sheet,
        ignore=args.ignore,
        column=args.column,
        checked=args.checked,
        encoding=args.encoding,
        report=report,
        say_back=False,
    )


def _size(args: argparse.Namespace) -> int:
    if args.out:
        _check_output(args.out, args.file)
    max_load = None if args.max_load is None else _share(args.max_load)
    notices: list[str] = []
    warnings: list[str] = []

    def report(notice: str) -> None:
        if is_warning(notice):
            warnings.append(notice)
        else:
            notices.append(notice)
            tell(notice)

    try:
        parts = _read(args, report)
        to_stderr(f"{parts.inputs_read}\n")
        table = size_parts(parts, max_load=max_load, counted_once=args.counted_once, report=report)
        table["advice"] = advise(parts, table, max_load=max_load)
        lines = summarise(parts, table, max_load, args.counted_once)
        summary = [line for line in lines if not is_warning(line)]
        warnings[:0] = filter(is_warning, lines)  # a wrong unit may explain these, so it ends
        table = with_idle_parts(table, parts)
        if args.out:
            about = [f"file: {args.file.name}", *summary, *warnings]
            write_table(
                table,
                args.out,
                summary=about,
                notices=notices,
                inputs_read=parts.inputs_read,
            )
            summary.append(f"wrote {len(table):,} row(s) to {args.out}")
        else:
            _print_table(table)
        tell("\n".join(summary))
    finally:  # warnings come last, where they are seen, and may explain an error
        for warning in warnings:
            tell(warning)
    return 0


def add_options(size: argparse.ArgumentParser) -> None:
    """Make this parser the command."""
    size.set_defaults(run=_size)
    size.epilog = (
        "A column named for a rate or for the working year beats its option, which fills empty "
        "cells. The option beats a synonym, such as 'Machine rate', unless --column names it."
    )
    add = size.add_argument
    add("file", type=Path, help="CSV, TSV or xlsx, with a row a part")
    add(
        "--out",
        type=Path,
        metavar="FILE",
        help=".csv or .xlsx (default: show a table, or pipe CSV)",
    )
    add("--max-load", metavar="L", help="fit the lots to each cell: auto, or a share of its year")
    add("--counted-once", action="store_true", help="count each dollar once, unlike the paper")
    add("--cell-rate", metavar="K", help="the cost of the cell's time, as 60/h or 120000/year")
    add("--carrying-rate", metavar="I", help="0.35 or 35%%, per year")
    add("--minutes-per-year", metavar="M", help="the working year (default: 120000)")
    add("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ',' (default: detect it)")
    add("--encoding", metavar="NAME", help="of a text file, such as gbk (default: detect it)")
    add("--sheet", help="the workbook's sheet, if several hold parts")
    add(
        "--column",
        action="append",
        default=[],
        metavar="HEADER=FIELD",
        help="say what a column is, as in 'Item=part' or 'Work center=cell'; repeatable",
    )
    add("--ignore", action="append", default=[], metavar="HEADER", help="skip a column; repeatable")
    add(
        "--checked",
        action="append",
        default=[],
        metavar="SUBJECT",
        help="end one warning that you have looked into, as it tells you; repeatable",
    )
