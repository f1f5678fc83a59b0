"""The rows above the header. They change no number, but may speak of a unit."""

import re
from itertools import chain, islice

from gtoqirr_planner.notices import MOST_SHOWN, Report, cut_short, warning
from gtoqirr_planner.reading import units
from gtoqirr_planner.reading import vocabulary as words
from gtoqirr_planner.reading.cells import displayed
from gtoqirr_planner.reading.header_row import Column
from gtoqirr_planner.reading.header_words import tidy
from gtoqirr_planner.reading.headers import NAMES
from gtoqirr_planner.reading.mends import unit_option
from gtoqirr_planner.reading.units import (
    TIMES,
    has_scale,
    is_unit,
    parse_unit,
    same_scale,
    with_slashes,
)
from gtoqirr_planner.subjects import Subject

_THOUSANDS = (
    rf"(?:(?<!\d)['’‘(]|\bin |(?:{words.CURRENCY}) ?)000\b|(?<![\d,.])(?:1,?)?000['’]?s\b"
    rf"|\bthousands\b|\bin (?:thousand|k|tsd|tausend|1,?000)\b|\b[kt](?:{words.CURRENCY})(?!\w)"
    rf"|\b(?:thousand|k) ?(?:{words.CURRENCY}|units|pcs|pieces)(?!\w)|[$€£]k\b"
)
_OTHER_SCALES = (
    r"\b(?:millions|lakhs|crores|hundreds|dozens|in (?:million|mio|cent|ct|p))\b"
    r"|\b(?:cents|pence|pennies|paise|centimes|centavos|øre|öre|kopec?ks|rappen|gbx)\b|¢"
)
_UNIT = re.compile(
    r"(?:per |\bx |(?<!\d)x|/ ?)1[,.]?000?\b|\bin (?:hours|seconds)"
    r"|\bper (?:hundred|thousand|dozen|pack|day|week|month|quarter)\b"
    rf"|(?P<thousands>{_THOUSANDS})|{_OTHER_SCALES}"
)
# Many a report is "monthly", so these count only if the column in question has no unit.
_HINTS = dict.fromkeys(TIMES, r"\b(?:hours|hrs|seconds|secs)\b") | {
    "demand": r"\b(?:daily|weekly|monthly|quarterly)\b"
}
_SPAN = r"(?:shifts?|hours?|hrs?|h|days?|weeks?)"
_ABOUT_THE_SHOP = re.compile(
    r"\b(?:capacity|shifts?|shift length) in hours"
    rf"|(?<!in )\b(?:\d+ ?)?{_SPAN} ?(?:per |/ ?|an? )(?:shift|day|week|month|quarter|year)\b"
    r"|(?:\d ?|(?<!in )\b(?:working|operating|opening|available|shift) )(?:hours|hrs)\b"
    r"|\b(?:(?:work|cost) ?cent(?:er|re)s?|wc|plant)[ :#.]*(?:\w+ ?/ ?|x)\d+\b"
    r"|\b(?!(?:1|100|1000)\b)\d+ ?/ ?\d+\b"  # a work centre's number, such as 0010/1000
)
_SUBJECTS = {
    r"demand|volume|usage|quantit|qty|sales|forecast": ("demand",),
    r"price|cost|value": units.MONEY,
    r"rate|scrap|re(?:ject|work)": ("cell_rate", *units.FRACTIONS),
    r"time|set ?up|standard": TIMES,
}


def _spoken_of(title: str, columns: dict[str, Column]) -> dict[str, Column]:
    """Return the columns that a title names, or all if it names none or says "all"."""
    named = [name for word, names in _SUBJECTS.items() if re.search(word, title) for name in names]
    if not named or re.search(r"\b(all|figures|and)\b", title):
        return columns
    return {name: column for name, column in columns.items() if name in named}


def _suited(phrase: re.Match[str], columns: dict[str, Column]) -> tuple[str, dict[str, Column]]:
    """Return a phrase as a unit, and the columns that could have it."""
    text = phrase[0].removeprefix("in ")
    return text, {name: column for name, column in columns.items() if is_unit(name, text)}


def _is_in_a_header(phrase: re.Match[str], columns: dict[str, Column]) -> bool:
    """Tell whether one column has this unit, and each other that could has a unit of its own."""
    if phrase.lastgroup == "thousands":  # only a count can be in thousands; money must be converted
        return list(columns) == ["demand"] and columns["demand"].unit.pieces == 1 / 1000
    text, suited = _suited(phrase, columns)
    said = {name: parse_unit(name, text) for name in suited}
    return all(each.unit.stated for each in suited.values()) and any(
        same_scale(each.unit, said[name])
        if has_scale(name, text)
        else each.unit.pieces == said[name].pieces
        for name, each in suited.items()
    )


def _is_overruled(phrase: re.Match[str], columns: dict[str, Column]) -> bool:
    """Tell whether --column gives a unit of this kind to each column that could have it."""
    text, suited = _suited(phrase, columns)
    return bool(suited) and all(
        has_scale(name, each.typed) if has_scale(name, text) else "/" in with_slashes(each.typed)
        for name, each in suited.items()
    )


def _in_context(phrase: re.Match[str]) -> str:
    start, end = phrase.span()
    before, after = phrase.string[:start].split(" ")[-3:], phrase.string[end:].split(" ")[:2]
    return (" ".join(before)[-30:] + phrase[0] + " ".join(after)[:20]).strip()


def _offers(phrase: re.Match[str], columns: dict[str, Column]) -> list[str]:
    """Write a --column for each column that could have a title's unit."""
    text, suited = _suited(phrase, columns)
    if phrase.lastgroup == "thousands" and "demand" in columns:
        text, suited = "1000 pcs", {"demand": columns["demand"]}
    return [unit_option(each.header, name, text, each.typed) for name, each in suited.items()]


def _units_in(row: list[str], columns: dict[str, Column]) -> dict[str, list[str]]:
    """Return the passages of a title that may be units, each with options that would apply it."""
    title = " ".join(tidy(word) for cell in row for word in cell.split())
    title = _ABOUT_THE_SHOP.sub("…", title)
    spoken_of = _spoken_of(title, columns)
    passages = {
        _in_context(phrase): _offers(phrase, spoken_of)
        for phrase in islice(_UNIT.finditer(title), MOST_SHOWN)
        if not _is_in_a_header(phrase, columns)
        and not _is_in_a_header(phrase, spoken_of)
        and not _is_overruled(phrase, spoken_of)
    }
    for name, column in columns.items():
        if column.unit.stated:
            continue
        above = row[column.position].strip() if column.position < len(row) else ""
        if has_scale(name, above) and above.casefold() != "year":  # as in "Plan, Year, 2025"
            offer = unit_option(column.header, name, above, column.typed)
            passages.setdefault(above, []).append(offer)
        elif name in _HINTS and (hint := re.search(_HINTS[name], title)):
            passages.setdefault(_in_context(hint), []).extend(_offers(hint, {name: column}))
    return passages


def report_titles(rows: list[list[str]], columns: dict[str, Column], report: Report) -> None:
    """Quote the rows above the header, and warn of each that may give a unit."""
    titles = {n: list(map(displayed, row)) for n, row in enumerate(rows, 1) if any(row)}
    if titles:
        shown = cut_short([repr(" ".join(filter(None, row))[:60]) for row in titles.values()])
        report(
            f"skipped {len(titles)} row(s) above the header in row {len(rows) + 1}: "
            + ", ".join(shown)
        )
    inputs = {name: column for name, column in columns.items() if name not in NAMES}
    for number, row in titles.items():
        if passages := _units_in(row, inputs):
            offers = list(dict.fromkeys(chain(*passages.values())))
            mend = "convert it in the sheet"
            if offers:
                mend = "\n    ".join([f"{mend}, or add each of these that is true:", *offers])
            said = " and ".join(map(repr, passages))
            report(
                warning(
                    f"row {number} says {said}, but a title changes no number; "
                    f"if that is a column's unit, {mend}",
                    Subject(", ".join(passages)),
                )
            )
