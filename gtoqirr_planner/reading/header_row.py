"""Find the header among a file's first rows, and decide which column gives which field."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from shlex import quote

from gtoqirr_planner.notices import Report, cut_short
from gtoqirr_planner.reading.headers import (
    FEWEST_FIELDS,
    FIELDS,
    HEADER_WITHIN,
    resembles,
    split_header,
)
from gtoqirr_planner.reading.synonyms import (
    count_fields,
    doubtful_synonym,
    plain_synonym,
    tidy,
    unit_in,
)
from gtoqirr_planner.reading.units import Unit, has_scale, parse_unit


@dataclass
class Column:
    """The cells under one header."""

    header: str
    position: int
    unit: Unit
    cells: list[str] = field(default_factory=list)
    has_scale: bool = False  # whether the header says how long, or per what period


@dataclass(frozen=True)
class Wishes:
    """What the user has said about the columns."""

    ignore: Collection[str] = ()  # headers
    chosen: Mapping[str, str] = field(default_factory=dict)  # the field for each tidied header
    given: Collection[str] = ()  # fields that have an option


class _Matching:
    """A header's cells as they are matched with fields, from the surest matches to the least."""

    def __init__(self, header: list[str], wishes: Wishes, report: Report) -> None:
        self.wishes = wishes
        self.report = report
        self.unmatched = {n: cell.strip() for n, cell in enumerate(header) if cell.strip()}
        self.columns: dict[str, Column] = {}
        self.faults: list[str] = []

    def _candidates(self) -> list[tuple[int, str]]:
        return [(n, text) for n, text in self.unmatched.items() if text not in self.wishes.ignore]

    def _take(self, position: int, name: str, unit: str, *, tell: bool) -> None:
        text = self.unmatched.pop(position)
        if name in self.columns:
            self.faults.append(
                f"columns {self.columns[name].header!r} and {text!r} both give {name}; "
                f"remove one, or choose with {_option(text, name)}"
            )
            return
        self.columns[name] = column = Column(text, position, Unit())
        try:
            column.unit = parse_unit(name, unit)
        except ValueError as error:
            self.faults.append(f"column {text!r}: {error}, or skip the column with --ignore")
        column.has_scale = has_scale(name, unit)
        if tell:
            self.report(f"read column {text!r} as {name}" + (f" ({unit})" if unit else ""))

    def take_chosen(self) -> None:
        """Match the headers that --column names."""
        for header, choice in self.wishes.chosen.items():
            name, unit = split_header(choice)
            positions = [n for n, text in self.unmatched.items() if tidy(text) == header]
            if not positions or name is None:
                self.faults.append(f"--column names {header!r}, but no column has that header")
                continue
            for position in positions:
                self._take(position, name, unit or unit_in(name, header), tell=True)

    def take_named(self) -> None:
        """Match the fields' own names and symbols."""
        taken = set(self.columns)
        for position, text in self._candidates():
            name, unit = split_header(text)
            if name and name not in taken:
                self._take(position, name, unit, tell=len(text) == 1)

    def take_synonyms(self) -> None:
        """Match plain synonyms, for the fields that nothing else gives."""
        taken = {*self.columns, *self.wishes.given}
        for position, text in self._candidates():
            name = plain_synonym(text)
            if name and name not in taken:
                self._take(position, name, unit_in(name, text), tell=True)

    def question_the_rest(self) -> None:
        """Refuse a header that may be meant for a missing field."""
        missing = [name for name in FIELDS if name not in self.columns]
        for _, text in self._candidates():
            name = resembles(text, missing)
            if name is None and doubtful_synonym(text) in set(missing) - set(self.wishes.given):
                name = doubtful_synonym(text)
            if name is None:
                continue
            mend = f"if it is, add {_option(text, name)}"
            if re.search("yield", text, re.IGNORECASE):
                mend = "give the share rejected, not the yield"
            self.faults.append(
                f"column {text!r} looks like {name}; {mend}; or skip it with --ignore {quote(text)}"
            )


def _option(header: str, name: str) -> str:
    return "--column " + quote(" ".join(header.split()) + "=" + name)


def _columns(header: list[str], wishes: Wishes, report: Report) -> dict[str, Column]:
    matching = _Matching(header, wishes, report)
    matching.take_chosen()
    matching.take_named()
    matching.take_synonyms()
    matching.question_the_rest()
    if matching.faults:
        raise ValueError("\n".join(cut_short(matching.faults)))
    if "part" not in matching.columns or len(matching.columns) < 2:
        raise ValueError(
            "the header needs a column named 'part', and the part's inputs; "
            "name any other with --column 'HEADER=part'"
        )
    if matching.unmatched:
        ignored = [repr(text[:60]) for text in matching.unmatched.values()]
        report(f"ignored columns: {', '.join(cut_short(ignored))}")
    return matching.columns


def _likeliest(top: list[list[str]], chosen: Collection[str]) -> int:
    """The first likely header wins, so that a second table lower down cannot hide the first."""
    for loosely in (False, True):
        counts = []
        for index, row in enumerate(top):
            counts.append(count_fields(row, chosen, loosely=loosely))
            if counts[-1] >= FEWEST_FIELDS:
                return index
    if max(counts, default=0) < 2:
        raise ValueError(
            f"no header in the first {HEADER_WITHIN} rows; name the columns part, demand, "
            "material_cost, setup_time, machining_time and so on, or use --column"
        )
    return counts.index(max(counts))


def find_header(
    top: list[list[str]], wishes: Wishes, report: Report
) -> tuple[int, dict[str, Column]]:
    """Return the index of the header among the first rows, and its columns."""
    start = _likeliest(top, wishes.chosen)
    try:
        return start, _columns(top[start], wishes, report)
    except ValueError as error:
        lines = (f"row {start + 1}, {line}" for line in str(error).splitlines())
        raise ValueError("\n".join(lines)) from None
