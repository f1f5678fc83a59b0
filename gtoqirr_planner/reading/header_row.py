"""Find the header among a file's first rows, and decide which column gives which field."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from shlex import quote

from gtoqirr_planner.notices import Report, cut_short
from gtoqirr_planner.reading.header_words import could_scale, tidy
from gtoqirr_planner.reading.headers import (
    FEWEST_FIELDS,
    FIELDS,
    HEADER_WITHIN,
    resembles,
    split_header,
)
from gtoqirr_planner.reading.synonyms import count_fields, doubtful_synonym, split_synonym, words_of
from gtoqirr_planner.reading.units import (
    RATES,
    Unit,
    completed,
    has_scale,
    is_unit,
    parse_unit,
    understood,
    with_slashes,
)

_UNITS_COLUMN = re.compile(
    r"\b(price|cost|time|set ?up|run) (unit of|(unit|uom|basis|per)$)|^per$|^base q"
)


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

    def _unit(self, name: str, header: str, typed: str) -> str:
        """Return the header's unit, or as much of it as can go with a unit given by --column."""
        unit, unknown = words_of(name, header, is_chosen=tidy(header) in self.wishes.chosen)
        if "/" not in with_slashes(typed):
            unknown = [word for word in unknown if not typed or word.startswith("per ")]
        if is_unit(name, unit):
            if unknown and "/" not in with_slashes(typed):
                self.report(
                    f"warning: took no account of {' '.join(unknown)!r} in column {header!r}; "
                    f"if that changes the unit, add {_with_unit(header, name)}"
                )
            return unit
        # A typed unit answers for the measure, but for a "per" only if it has one of its own.
        _, _, per = with_slashes(unit).partition("/")
        if "/" in with_slashes(typed) or (typed and not any(map(could_scale, per.split()))):
            if per and "/" not in with_slashes(typed):
                self.report(f"warning: took no account of 'per {per.strip()}' in column {header!r}")
            return ""
        self.faults.append(
            f"column {header!r}: the unit {unit!r} cannot be converted for {name}; convert the "
            f"column, or add {_with_unit(header, name)}; or skip it with --ignore {quote(header)}"
        )
        return ""

    def _take(self, position: int, name: str, typed: str = "", *, tell: bool) -> None:
        text = self.unmatched.pop(position)
        if name in self.columns:
            self.faults.append(
                f"columns {self.columns[name].header!r} and {text!r} both give {name}; "
                f"remove one, or choose with {_option(text, name)}"
            )
            return
        own = self._unit(name, text, typed)
        unit = completed(name, typed, parse_unit(name, own))
        scaled = has_scale(name, typed) or has_scale(name, own)
        self.columns[name] = Column(text, position, unit, has_scale=scaled)
        if tell and not self.faults:
            told = ", ".join(dict.fromkeys(filter(None, (typed, own))))
            self.report(f"read column {text!r} as {name}" + (f" ({told})" if told else ""))

    def take_chosen(self) -> None:
        """Match the headers that --column names."""
        for header, choice in self.wishes.chosen.items():
            name, unit = split_header(choice)
            positions = [n for n, text in self.unmatched.items() if tidy(text) == header]
            if not positions or name is None:
                self.faults.append(f"--column names {header!r}, but no column has that header")
                continue
            for position in positions:
                self._take(position, name, unit, tell=True)

    def take_all(
        self, split: Callable[[str], tuple[str | None, str]], *, skip: Collection[str]
    ) -> None:
        """Match the headers that ``split`` knows, for the fields that nothing has given yet."""
        rivals: dict[str, dict[int, str]] = {}
        for position, text in self._candidates():
            name, unit = split(text)
            if name and name not in self.columns and name not in skip:
                rivals.setdefault(name, {})[position] = unit
        for name, units in rivals.items():
            ranks = {n: _rank(name, self.unmatched[n], unit) for n, unit in units.items()}
            positions = [n for n in ranks if ranks[n] == min(ranks.values())]
            # Any one name will do for a part, but two sets of numbers need a choice.
            for position in positions[:1] if name == "part" else positions:
                text = self.unmatched[position]
                is_plain = split is split_header and len(units) == 1 and not _is_terse(text)
                self._take(position, name, tell=not is_plain)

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


def _is_terse(header: str) -> bool:
    """A lone letter, or a symbol and a unit with no brackets, may have been meant otherwise."""
    return bool(re.fullmatch(r"\w|\w\w?[ /][^(\[]+", header))


def _rank(name: str, header: str, unit: str) -> int:
    """Beside "Demand", a "Demand/mth" only restates it, and gives way. So does a cost per 100."""
    if re.search(r"[(\[]", header) or not is_unit(name, unit):
        return 0
    parsed = parse_unit(name, unit)
    if name in RATES and has_scale(name, unit):
        return 1 if parsed.factor == 1 else 2
    return 0 if parsed.pieces == 1 else 2


def _typed(header: str, choice: str) -> str:
    return "--column " + quote(" ".join(header.split()) + "=" + choice)


def _with_unit(header: str, name: str) -> str:
    return f"{_typed(header, name + ' (?)')} with its unit for the ? ({understood(name)})"


def _option(header: str, name: str) -> str:
    """Suggest a --column, which leaves the unit to the user unless the header leaves no doubt."""
    unit, unknown = words_of(name, header)
    needs_scale = name in ("demand", "cell_rate") or name.endswith("_time")
    is_clear = has_scale(name, unit) if needs_scale else is_unit(name, unit)
    return _typed(header, name) if is_clear and not unknown else _with_unit(header, name)


def _columns(header: list[str], wishes: Wishes, report: Report) -> dict[str, Column]:
    matching = _Matching(header, wishes, report)
    matching.take_chosen()
    matching.take_all(split_header, skip=())
    matching.take_all(split_synonym, skip=wishes.given)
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
    for text in matching.unmatched.values():
        if _UNITS_COLUMN.search(tidy(text)) and text not in wishes.ignore:
            report(f"warning: column {text!r} may hold units, but only a header's unit is used")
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
