"""What a workbook's number format says about the number in a cell."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from gtoqirr_planner.reading.file_formats.cell_types import DATE

# Quoted text, an escaped character, a currency, another bracket, padding, or a code.
_TOKEN = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|\[(?![hms]+])[^]]*]|[_*].|(general|d+|m+|y+|.)',
    re.I | re.S,
)
_SCALE = re.compile(r"(?<![^\W\d])(k|m|mn|mio|bn|tsd|thousands?|millions?)(?![^\W\d])\.?", re.I)
# Built-in formats that a workbook gives only by number, and that openpyxl takes for General.
_EAST_ASIAN = {*range(27, 37), *range(50, 59)}
_TIMES = {32: "h:mm", 33: "h:mm:ss"}
_TIMES_OR_DATES = dict.fromkeys((34, 52, 55), "h:mm") | dict.fromkeys((35, 53, 56), "h:mm:ss")


class Token(NamedTuple):
    """A piece of a number format: text that is shown as it is, or a code such as 0, # or h."""

    text: str
    code: str


def east_asian_format(number: int, value: float) -> str | None:
    """Return a format that means what a built-in one does, if it is one of the East Asian ones."""
    if number not in _EAST_ASIAN:
        return None
    # Some are times in Chinese and dates in Japanese or Korean. No date is below 1.
    times = _TIMES | _TIMES_OR_DATES if value < 1 else _TIMES
    return times.get(number, "yyyy-mm-dd")


@lru_cache(maxsize=256)
def sections(number_format: str) -> list[list[Token]]:
    """Split a format into those of its sections that can apply to a number above 0."""
    # openpyxl's copy of the built-in accounting format 44 has lost its semicolons.
    number_format = number_format.replace('0.00_)_("$"', '0.00_);_("$"')
    found: list[list[Token]] = [[]]
    for quoted, escaped, currency, code in _TOKEN.findall(number_format):
        if code == ";":
            found.append([])
        elif code and unicodedata.category(code[0]) == "Sc":
            found[-1].append(Token(code, ""))
        else:
            found[-1].append(Token(quoted + escaped + currency, code.lower()))
    has_conditions = re.search(r"\[[<>=]", number_format)
    return found[:3] if has_conditions else found[:1]


def codes_of(section: list[Token]) -> str:
    """Return a section without its text."""
    return "".join(token.code for token in section).replace("general", "#")


def _displayed_unit(section: list[Token]) -> str:
    text = "".join("%" if token.code == "%" else token.text for token in section)
    if re.search(r"[0#],+(?![,0#])", codes_of(section)):
        text = _SCALE.sub("", text, count=1)  # 0.6k is shown, but the cell holds 600
    return text.strip(" -")


@lru_cache(maxsize=256)
def _meaning(number_format: str) -> tuple[str, str]:
    """Return a format's codes and its unit. Units that depend on a condition run together."""
    units = dict.fromkeys(_displayed_unit(section) for section in sections(number_format))
    return codes_of(sections(number_format)[0]), "".join(units)


def hides_seconds(number_format: str) -> bool:
    """Tell whether a format shows a time in hours and minutes only."""
    codes, _ = _meaning(number_format)
    return "h" in codes and "s" not in codes


def number_text(value: float, number_format: str) -> str:
    """Write out the value that a cell holds, with any unit that its format shows."""
    codes, unit = _meaning(number_format)
    if "%" in codes:
        return f"{Decimal(repr(value)).scaleb(2):f}{unit}"
    is_number = re.search("[0#?]", codes) and not re.search(r"s]?[.,]0", codes)
    if is_number or not re.search("[dmyhs]", codes):
        return f"{value!r}{unit}"
    if re.search("[dy]|mmm", codes):
        return DATE
    seconds = round(value * 86_400, 3)  # a time is held in days
    return f"{seconds / 3600} h" if "h" in codes else f"{seconds / 60} min"
