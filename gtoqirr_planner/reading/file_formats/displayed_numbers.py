"""A number as its format shows it, for parts whose names are numbers: 123 as P-00123."""

import re
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal, localcontext

from openpyxl.utils.datetime import from_excel

from gtoqirr_planner.reading.file_formats.number_formats import Token, codes_of, sections

_DATE_CODES = {"dd": "%d", "mm": "%m", "mmm": "%b", "mmmm": "%B", "yy": "%y", "yyyy": "%Y"}


def _date(value: float, section: list[Token], epoch: datetime) -> str:
    day = from_excel(value, epoch)
    assert isinstance(day, datetime)  # only a value below 1 is a time
    fields = {code: day.strftime(form) for code, form in _DATE_CODES.items()}
    fields |= {"d": str(day.day), "m": str(day.month)}
    return "".join(fields.get(token.code, token.text + token.code) for token in section)


def _digits(value: float, section: list[Token]) -> str:
    """Put a number's digits in a format's places, with its text before, between and after."""
    codes = codes_of(section)
    whole, _, decimals = re.sub("[^0#.]", "", codes).partition(".")
    grouping = "," if "," in codes else ""
    with localcontext(rounding=ROUND_HALF_UP):
        number = Decimal(repr(value)).scaleb(2 if "%" in codes else 0)
        before, _, after = f"{number:{grouping}.{len(decimals)}f}".partition(".")
    before = before.zfill(whole.count("0"))
    after = after.rstrip("0").ljust(decimals.count("0"), "0")
    # Digits fill the places from the point outwards, and the first place takes any left over.
    first = max(len(before) - len(whole), 0) + 1
    unused = [""] * (len(whole) - len(before))
    digits = iter([*unused, before[:first], *before[first:], *after])
    pieces = [
        next(digits, "") if token.code in ("0", "#") else token.text + token.code.strip(",")
        for token in section
    ]
    return "".join(pieces).strip()


def as_displayed(value: float, number_format: str, epoch: datetime) -> str | None:
    """Return a number as the sheet shows it, or None if its format is one of the rarer kinds."""
    section, *conditional = sections(number_format)
    codes = codes_of(section)
    if conditional or not 0 <= value < 1e15:
        return None
    if any(token.code == "general" for token in section):
        return "".join(token.text + token.code.replace("general", repr(value)) for token in section)
    if re.fullmatch(r"[dmy /.,-]+", codes) and "ddd" not in codes and 1 <= value < 1e6:
        return _date(value, section, epoch)
    if re.fullmatch(r"[ (+-]*(#,#)?[0#][0# ()/-]*(\.[0#]+)?[ %)]*", codes):
        return _digits(value, section)
    return None
