"""The rows above the header. They change no number, but may mention a unit."""

import re
from collections.abc import Collection, Iterator
from itertools import chain, islice

from gtoqirr_planner.messages.notices import (
    MOST_LISTED,
    Notice,
    Report,
    counted,
    cut_short,
    warning,
)
from gtoqirr_planner.messages.subjects import Subject
from gtoqirr_planner.reading.fields import units
from gtoqirr_planner.reading.fields import vocabulary as words
from gtoqirr_planner.reading.fields.field_names import UNITLESS
from gtoqirr_planner.reading.fields.header_words import tidy
from gtoqirr_planner.reading.fields.units import (
    TIMES,
    has_scale,
    is_unit,
    parse_unit,
    same_scale,
    with_slashes,
)
from gtoqirr_planner.reading.file_formats.cell_types import displayed
from gtoqirr_planner.reading.header.fixes import unit_option
from gtoqirr_planner.reading.header.header_row import Column

_THOUSANDS = (
    rf"(?:(?<!\d)['’‘(]|\bin |(?:{words.CURRENCY}) ?)000\b|\b(?:1,?)?000['’]?s"
    rf"|\bthousands\b|\bin (?:thousand|k|tsd|tausend|1,?000)\b|\b[kt](?:{words.CURRENCY})(?!\w)"
    rf"|\b(?:thousand|k) ?(?:{words.CURRENCY}|units|pcs|pieces)(?!\w)|[$€£]k\b"
)
_OTHER_SCALES = (
    r"\b(?:millions|lakhs|crores|hundreds|dozens|in (?:million|mio|cent|ct|p))\b"
    r"|\b(?:cents|pence|pennies|paise|centimes|centavos|øre|öre|kopec?ks|rappen|gbx)\b|¢"
)
_UNIT = re.compile(
    r"(?:per |x ?|/ ?)1[,.]?000?\b|\bin (?:hours|seconds)"
    r"|\bper (?:hundred|thousand|dozen|pack|day|week|month|quarter)\b"
    rf"|(?P<thousands>{_THOUSANDS})|{_OTHER_SCALES}"
)
# Many reports are "monthly", so these count only if the column in question has no unit.
_HINTS = dict.fromkeys(TIMES, r"\b(?:hours|hrs|seconds|secs)\b") | {
    "demand": r"\b(?:daily|weekly|monthly|quarterly)\b"
}
# The one exception, and only in a title that names no input.
_WORKING_TIME = re.compile(r"(?:\bshifts?|\d ?(?:hours|hrs|h|days)) ?(?:per |/ ?|a )(?:day|week)\b")
_INPUTS: dict[str, tuple[str, ...]] = {
    r"demand|volume|usage|quantit|qty|sales|forecast": ("demand",),
    r"(?:set ?up|changeover)(?: time)?": ("setup_time",),
    r"(?:run|machining|cycle)(?: time)?": ("machining_time",),
    r"time|routing": TIMES,
    r"price|material(?: cost)?": ("material_cost",),
    r"cost|value": units.MONEY,
    r"(?:scrap|re(?:ject|work))(?: rate)?": units.SHARES,
    r"rate": ("cell_rate", "carrying_rate"),
}
_INPUT = rf"(?:{'|'.join(_INPUTS)})"
_LIST_OF_INPUTS = re.compile(rf"\b{_INPUT}\w*(?:(?:,| and| &|/) ?(?:\w+ )?{_INPUT}\w*)*")
_ALL_INPUTS = rf"(?:\ball )?{_LIST_OF_INPUTS.pattern}"
_LINK = rf"\b(?:is|are|{words.QUALIFIERS}|{words.PIECES})\b"
_STATEMENT = re.compile(rf"{_ALL_INPUTS}(?: {_LINK})* ?(?:in (?:{words.CURRENCY})|{_UNIT.pattern})")
Columns = dict[str, Column]


def _inputs_named(phrase: re.Match[str], columns: Columns) -> tuple[int, Columns]:
    """Return where a phrase's words begin, and the inputs named before it, or else after it."""
    title, start = phrase.string, phrase.start()
    named = list(_LIST_OF_INPUTS.finditer(title, title.rfind(";", 0, start) + 1, start))[-1:]
    named = named or list(_LIST_OF_INPUTS.finditer(title.partition(";")[0], phrase.end()))[:1]
    if not named:
        return start, {}
    names = chain(*(units.lookup(word, _INPUTS) or () for word in re.findall(_INPUT, named[0][0])))
    return min(start, named[0].start()), {name: columns[name] for name in names if name in columns}


def _unit_and_columns(phrase: re.Match[str], begin: int, columns: Columns) -> tuple[str, Columns]:
    """Return a phrase as a unit, and the columns that could have it."""
    text = phrase[0].removeprefix("in ")
    if phrase.lastgroup == "thousands":  # only a count can be in thousands; money must be converted
        is_money = re.search(words.CURRENCY, phrase.string[begin : phrase.end() + 12])
        text = "thousands" if is_money or list(columns) != ["demand"] else "1000 pcs"
    return text, {name: column for name, column in columns.items() if is_unit(name, text)}


def _has_unit(name: str, column: Column, text: str) -> bool:
    unit = parse_unit(name, text)
    return (
        same_scale(column.unit, unit)
        if has_scale(name, text)
        else column.unit.pieces == unit.pieces
    )


def _is_resolved(text: str, named: Columns, columns: Columns) -> bool:
    """Tell whether --column gives a unit to each input that is named, or the headers agree."""
    if text == "1000 pcs":
        return _has_unit("demand", named["demand"], text)
    are_given = [
        has_scale(name, each.given_unit)
        if has_scale(name, text)
        else "/" in with_slashes(each.given_unit)
        for name, each in named.items()
    ]
    suited = {name: each for name, each in columns.items() if is_unit(name, text)}
    agreeing = {name for name, each in suited.items() if _has_unit(name, each, text)}
    are_stated = all(each.unit.stated for each in suited.values())
    return bool(are_given and all(are_given) or agreeing and agreeing >= set(named) and are_stated)


def _is_resolved_for_all(text: str, columns: Columns) -> bool:
    """Tell whether no column could still need a unit. No header can say that money is in 1,000s."""
    suited = {name: each for name, each in columns.items() if is_unit(name, text)}
    return text != "1000 pcs" and (
        _is_resolved(text, suited, columns) or _is_resolved(text, {}, columns)
    )


def _may_mean_more(phrase: re.Match[str], begin: int) -> bool:
    """Tell whether a unit may also be meant for other inputs than those that it is said of.

    It may unless every word is accounted for, from the start of its clause to the title's end.
    So "demand in thousands" is only about demand, unlike "demand plan, all amounts in thousands".
    """
    title = phrase.string
    clause = max(title.rfind(mark, 0, begin) for mark in ";:–—") + 1
    before, after = title[clause : phrase.start()], _STATEMENT.sub(" ", title[phrase.end() :])
    rest = re.sub(_ALL_INPUTS, " ", f"{_STATEMENT.sub(' ', before)} {after}", count=1)
    periods = "|".join([*words.ADVERBS, *words.PERIODS, "per"])
    return bool(re.search(r"[^\W\d]", re.sub(rf"{_LINK}|\b(?:{periods})\b", " ", rest)))


def _passage(phrase: re.Match[str], begin: int) -> str:
    """Quote a phrase with a few words round it, back to the inputs that it is about."""
    title, (start, end) = phrase.string, phrase.span()
    before, after = " ".join(title[:start].split(" ")[-3:])[-30:], title[end:].split(" ")[:2]
    return (max(before, title[begin:start], key=len) + phrase[0] + " ".join(after)[:20]).strip()


def _units_in(row: list[str], columns: Columns) -> tuple[dict[str, list[str]], list[str]]:
    """Return the passages of a title that may be units, each with the options that it supports.

    Then return those whose unit the named inputs have, but which may be meant for others too.
    """
    title = " ".join(tidy(word) for cell in row for word in cell.split())
    if not _LIST_OF_INPUTS.search(title):
        title = _WORKING_TIME.sub("…", title)
    passages: dict[str, list[str]] = {}
    wider: list[str] = []

    def add(phrase: re.Match[str], among: Columns) -> None:
        begin, named = _inputs_named(phrase, among)
        text, named = _unit_and_columns(phrase, begin, named)
        if not _is_resolved(text, named, among):
            passages.setdefault(_passage(phrase, begin), []).extend(
                unit_option(each.header, name, text, each.given_unit)
                for name, each in named.items()
                if not (each.unit.stated and _has_unit(name, each, text))
            )
        elif _may_mean_more(phrase, begin) and not _is_resolved_for_all(text, among):
            wider.append(_passage(phrase, phrase.start()))

    for phrase in islice(_UNIT.finditer(title), MOST_LISTED):
        add(phrase, columns)
    for name, column in columns.items():
        if column.unit.stated:
            continue
        above = row[column.position].strip() if column.position < len(row) else ""
        if has_scale(name, above) and above.casefold() != "year":  # as in "Plan, Year, 2025"
            offer = unit_option(column.header, name, above, column.given_unit)
            passages.setdefault(above, []).append(offer)
        elif name in _HINTS and (hint := re.search(_HINTS[name], title)):
            add(hint, {name: column})
    return passages, wider


def _warnings(number: int, row: list[str], columns: Columns) -> Iterator[Notice]:
    """Yield the warnings about one title."""

    def about(passages: Collection[str], problem: str) -> Notice:
        quoted = " and ".join(map(repr, passages))
        return warning(f"row {number} says {quoted}, {problem}", Subject(", ".join(passages)))

    passages, wider = _units_in(row, columns)
    if passages:
        fix = "convert that column in the sheet"
        if offers := list(dict.fromkeys(chain(*passages.values()))):
            fix = "\n    ".join([f"{fix}, or add each of these that is true:", *offers])
        problem = "but units in a title are not applied; if it is a column's unit"
        yield about(passages, f"{problem}, {fix}")
    if wider:
        yield about(
            wider,
            "but that unit was applied only where a header or --column gives it; if the title "
            "means other columns too, convert them in the sheet",
        )


def report_titles(rows: list[list[str]], columns: Columns, report: Report) -> None:
    """Quote the rows above the header, and warn of each that may give a unit."""
    titles = {n: list(map(displayed, row)) for n, row in enumerate(rows, 1) if any(row)}
    if titles:
        quoted = cut_short([repr(" ".join(filter(None, row))[:60]) for row in titles.values()])
        report(
            f"skipped {counted(len(titles), 'row')} above the header in row {len(rows) + 1}: "
            + ", ".join(quoted)
        )
    inputs = {name: each for name, each in columns.items() if name not in UNITLESS}
    by_subject: dict[Subject | None, Notice] = {}
    for number, row in titles.items():
        for each in _warnings(number, row, inputs):
            by_subject.setdefault(each.subject, each)
    for each in by_subject.values():
        report(each)
