"""Find the header among a file's first rows, and decide which column gives which field."""

import difflib
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from gtoqirr_planner.messages.notices import Report, cut_short, one_line, pasted, warning
from gtoqirr_planner.reading.fields import headers, synonyms, units
from gtoqirr_planner.reading.fields.header_words import could_scale, tidy
from gtoqirr_planner.reading.fields.units import Unit, has_scale, is_unit, parse_unit, with_slashes
from gtoqirr_planner.reading.header import mends
from gtoqirr_planner.reading.header.unused import Unused, unused_columns

_PER_ORDER = re.compile(r"\w ?(/|per) ?(order|run|job)")  # a symbol only among other symbols


@dataclass
class Column:
    """The cells under one header."""

    header: str
    position: int
    unit: Unit
    cells: list[str] = field(default_factory=list)
    unknown: str = ""  # the header's words that were not understood
    is_chosen: bool = False  # by --column
    typed: str = ""  # the unit that --column gives, which is trusted


@dataclass(frozen=True)
class Wishes:
    """What the user has said about the columns."""

    ignore: Collection[str] = ()  # headers
    chosen: Mapping[str, str] = field(default_factory=dict)  # the field for each tidied header
    given: Collection[str] = ()  # fields that have an option

    def ignores(self, header: str) -> bool:
        return one_line(header) in map(one_line, self.ignore)


class _Matching:
    """A header's cells as they are matched with fields, from the surest matches to the least."""

    def __init__(self, header: list[str], wishes: Wishes) -> None:
        self.wishes = wishes
        self.unmatched = {n: cell.strip() for n, cell in enumerate(header) if cell.strip()}
        self.columns: dict[str, Column] = {}
        self.faults: list[str] = []
        self.has_symbols = any(tidy(cell).replace(" ", "") in headers.SYMBOLS for cell in header)

    def candidates(self) -> dict[int, str]:
        """Return the headers that are neither matched nor to be ignored."""
        return {n: text for n, text in self.unmatched.items() if not self.wishes.ignores(text)}

    def _take(self, position: int, name: str, typed: str = "") -> None:
        text = self.unmatched.pop(position)
        is_chosen = tidy(text) in self.wishes.chosen
        own, unknown = synonyms.words_of(name, text, is_chosen=is_chosen)
        # A unit in --column replaces unknown words, but a "per" only if it has one too.
        per = with_slashes(own).partition("/")[2].split()
        if "/" in with_slashes(typed):
            per, unknown = [], []
        elif typed:
            unknown = [word for word in unknown if word.startswith("per ")]
        if not is_unit(name, own):
            if not typed or any(map(could_scale, per)):
                self.faults.append(
                    f"column {text!r}: the unit {own!r} cannot be converted for {name}; "
                    + mends.choose_or_ignore(text, name, self.wishes.given, is_chosen)
                )
            own = ""
        unit = units.completed(name, typed, parse_unit(name, own))
        self.columns[name] = Column(text, position, unit, [], " ".join(unknown), is_chosen, typed)

    def _take_one(self, positions: list[int], name: str, typed: str = "") -> None:
        """Match the first of a field's columns, and ask if there are others."""
        taken = [self.columns[name].header] if name in self.columns else []
        if len(texts := taken + [self.unmatched[n] for n in positions]) > 1:
            mend = " remove or rename all but one"
            if len(set(map(tidy, texts))) == len(texts) and not taken:
                mend = "".join(f"\n  for {text!r}, {mends.choose(text, name)}" for text in texts)
            self.faults.append(f"columns {' and '.join(map(repr, texts))} both give {name};{mend}")
        self._take(positions[0], name, typed)

    def take_chosen(self) -> None:
        """Match the headers that --column names."""
        for header, choice in self.wishes.chosen.items():
            name, unit = synonyms.split_choice(choice)
            positions = [n for n, text in self.unmatched.items() if tidy(text) == header]
            if positions and name:
                self._take_one(positions, name, unit)
            else:
                self.faults.append(
                    f"--column names {header!r}, but no column has that header; "
                    "give it the header as the file spells it, or remove the option"
                )

    def take_all(
        self, split: Callable[[str], tuple[str | None, str]], *, skip: Collection[str]
    ) -> None:
        """Match the headers that ``split`` knows, for the fields that nothing has given yet."""
        rivals: dict[str, dict[int, str]] = {}
        for position, text in self.candidates().items():
            name, unit = split(text)
            is_doubtful = _PER_ORDER.fullmatch(tidy(text)) and not self.has_symbols
            if name and name not in self.columns and name not in skip and not is_doubtful:
                rivals.setdefault(name, {})[position] = unit
        for name, found in rivals.items():
            ranks = {n: _rank(name, self.unmatched[n], unit) for n, unit in found.items()}
            positions = [n for n in ranks if ranks[n] == min(ranks.values())]
            # Any one name will do for a part, but two sets of numbers need a choice.
            self._take_one(positions[:1] if name == "part" else positions, name)

    def question_the_rest(self, suspects: Mapping[int, str]) -> None:
        """Ask about each header that may be meant for a missing field, and name any other.

        ``suspects`` gives the header of each unused column that may hold units, by its position.
        """
        missing = [name for name in headers.FIELDS if name not in self.columns]
        unnamed = [name for name in missing if mends.is_needed(name, self.wishes.given)]
        asked = set()
        for position, text in self.candidates().items():
            name = headers.resembles(text, missing)
            if name is None and synonyms.doubtful_synonym(text) in unnamed:
                name = synonyms.doubtful_synonym(text)
            if name is None or (position in suspects and name in unnamed):
                continue
            asked.add(name)
            mend = mends.choose_or_ignore(text, name, self.wishes.given)
            if suspects and name in ("material_cost", *units.TIMES):  # no option fixes the numbers
                columns = " and ".join(
                    cut_short([f"column {each!r}" for each in suspects.values()])
                )
                mend = f"first follow the advice below on {columns}, then {mend}"
            is_lot = name == "demand" and re.search(r"order|\blot|batch", tidy(text))
            if is_lot and "current_lot_size" in missing:
                as_lot_size = mends.choose(text, "current_lot_size")
                mend += f"\n  if it is the current lot size, {as_lot_size}"
            if_so = "if it is a rate" if mends.may_be_an_amount(name, text) else "if it is"
            self.faults.append(f"column {text!r} looks like {name}; {if_so}, {mend}")
        self.faults += [mends.supply(name) for name in unnamed if name not in asked]


def _rank(name: str, header: str, unit: str) -> int:
    """Beside "Demand", a "Demand/mth" only restates it, and ranks lower. So does a cost per 100."""
    if re.search(r"[(\[]", header) or not is_unit(name, unit):
        return 0
    parsed = parse_unit(name, unit)
    if name in units.RATES and has_scale(name, unit):
        return 1 if parsed.factor == 1 else 2
    return 0 if parsed.pieces == 1 else 2


def _likeliest(top: list[list[str]], chosen: Collection[str]) -> int:
    """The first likely header wins, so that a second table lower down cannot hide the first."""
    for loosely in (False, True):
        counts = []
        for index, row in enumerate(top):
            counts.append(synonyms.count_fields(row, chosen, loosely=loosely))
            if counts[-1] >= headers.FEWEST_FIELDS:
                return index
    if max(counts, default=0) < 2:
        raise ValueError(
            f"no header in the first {headers.HEADER_WITHIN} rows; name the columns Part, "
            "Demand, Material cost, Setup time, Machining time, Cell rate and Carrying rate, each "
            "with its own unit in brackets; or use --column, --cell-rate and --carrying-rate"
        )
    return counts.index(max(counts))


def _warn_of_idle_ignores(
    header: list[str], columns: dict[str, Column], wishes: Wishes, report: Report
) -> None:
    """Warn of an --ignore that was meant for a column, which was read all the same."""
    used = {column.header: name for name, column in columns.items()}
    for text in sorted(wishes.ignore):
        if one_line(text) in map(one_line, header):
            read = [each for each in used if one_line(each) == one_line(text)]
            mend = "--column names it too, so remove one of the two options"
        else:
            name = headers.split_header(text)[0] or synonyms.split_synonym(text)[0]
            read = [each for each in used if used[each] == name]
            read += difflib.get_close_matches(text, used, cutoff=0.8)
            mend = "give it the whole header as the file spells it, or remove the option"
        if read:
            report(warning(f"{pasted('--ignore', text)} did not skip column {read[0]!r}; {mend}"))


def find_header(
    top: list[list[str]], wishes: Wishes, report: Report
) -> tuple[int, dict[str, Column], list[Unused]]:
    """Return the header's index, its columns and the unused ones; or raise with all its faults."""
    start = _likeliest(top, wishes.chosen)
    matching = _Matching(top[start], wishes)
    matching.take_chosen()
    matching.take_all(headers.split_header, skip=())
    matching.take_all(synonyms.split_synonym, skip=wishes.given)
    unused = unused_columns(top, start, [column.position for column in matching.columns.values()])
    for column in unused:
        column.is_ignored = wishes.ignores(column.header)
    doubts = {column.position: doubt for column in unused if (doubt := column.doubt())}
    matching.question_the_rest(
        {each.position: each.header for each in unused if each.position in doubts}
    )
    if matching.faults:
        faults = cut_short([*matching.faults, *doubts.values()])
        raise ValueError("\n".join(f"row {start + 1}, {fault}" for fault in faults))
    for text in matching.candidates().values():
        if (name := headers.split_header(text)[0]) and name not in matching.columns:
            mend = mends.choose_or_ignore(text, name, wishes.given)
            report(warning(f"column {text!r} was not used; if it is {name}, {mend}"))
    _warn_of_idle_ignores(top[start], matching.columns, wishes, report)
    return start, matching.columns, unused
