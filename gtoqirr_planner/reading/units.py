"""What a unit, such as h or $/month, does to the numbers that it belongs to."""

import re
from functools import lru_cache
from typing import NamedTuple

from gtoqirr_planner.reading import currencies

FRACTIONS = ("carrying_rate", "reject_fraction", "rework_fraction")
MONEY = ("material_cost", "inspection_cost", "setup_cost", "cell_rate")
_RATES = ("demand", "cell_rate", "carrying_rate")  # the fields that are per year
_PIECES = r"units?|pcs?|pieces?|parts?|items?|each|ea"
_PERIODS = {"y|yrs?|years?|a|annum": 1, "quarters?": 4, "mo|months?": 12}
_MINUTES = {
    "s|secs?|seconds?": 1 / 60,
    "mins?|mints|minutes?|mm?:ss": 1,
    "h|hrs?|hours?|hh?:mm(:ss)?": 60,
}


class Unit(NamedTuple):
    """Multiply by ``factor``, by the minutes in a year if ``yearly``, and by 1/100 if percent."""

    factor: float = 1
    yearly: bool = False
    percent: bool = False
    currency: str = ""


def _lookup(word: str, table: dict[str, float] | dict[str, int]) -> float | None:
    return next((value for names, value in table.items() if re.fullmatch(names, word)), None)


def _split(field: str, text: str) -> tuple[str, str]:
    """Split a unit into what is measured and per what period. "Per lot" and the like drop out."""
    words = re.sub(r"(?<![a-z])per(?![a-z])", "/", text.casefold().replace("_", " "))
    measure, *below = (word.strip(" .") for word in words.split("/"))
    each = "lots?|setups?|batch" if field.startswith("setup") else f"{_PIECES}|inspection"
    return measure, "/".join(word for word in below if not re.fullmatch(each, word))


def _time_unit(measure: str, period: str) -> Unit | None:
    if period:
        return None
    if _lookup(measure, _PERIODS) == 1:
        return Unit(yearly=True)
    minutes = _lookup(measure or "min", _MINUTES)
    return Unit(minutes) if minutes else None


def _rate_unit(field: str, measure: str, period: str) -> Unit | None:
    """Read the unit of money, a fraction or a count. Only the fields in _RATES have a period."""
    if field in MONEY and (not measure or currencies.codes(measure)):
        unit = Unit(currency=measure.upper())
    elif field in FRACTIONS and measure in ("%", "percent", "pct", "fraction", ""):
        unit = Unit(percent=measure not in ("fraction", ""))
    elif field not in MONEY + FRACTIONS and re.fullmatch(f"{_PIECES}|count|", measure):
        unit = Unit()
    else:
        return None
    if not period:
        return unit
    if field in _RATES and (times_a_year := _lookup(period, _PERIODS)):
        return unit._replace(factor=times_a_year)
    if field == "cell_rate" and (minutes := _lookup(period, _MINUTES)):
        return unit._replace(factor=1 / minutes, yearly=True)
    return None


def _understood(field: str) -> str:
    """Say which units a field may have."""
    if field.endswith("_time"):
        return "s, min, h or years"
    return {
        "demand": "units per year, quarter or month",
        "material_cost": "a currency per unit",
        "inspection_cost": "a currency per unit",
        "setup_cost": "a currency per lot",
        "cell_rate": "a currency per year, month, h or min",
        "carrying_rate": "% or fraction per year or month",
        "reject_fraction": "% or fraction",
        "rework_fraction": "% or fraction",
        "minutes_per_year": "min",
    }.get(field, "a plain count")


def parse_unit(field: str, text: str) -> Unit:
    """Convert a unit to the field's own, or raise ValueError saying what would be understood.

    Examples
    --------
    >>> parse_unit("setup_time", "h/lot").factor
    60
    """
    measure, period = _split(field, text)
    if field.endswith("_time"):
        unit = _time_unit(measure, period)
    elif field == "minutes_per_year":
        is_minutes = measure in ("", "min", "minutes") and _lookup(period or "year", _PERIODS) == 1
        unit = Unit() if is_minutes else None
    else:
        unit = _rate_unit(field, measure, period)
    if unit is None:
        use = _understood(field)
        raise ValueError(f"the unit {text!r} cannot be converted for {field}; use {use}")
    return unit


def is_unit(field: str, text: str) -> bool:
    """Tell whether ``parse_unit`` would accept a text."""
    try:
        parse_unit(field, text)
    except ValueError:
        return False
    return True


@lru_cache(maxsize=256)
def has_scale(field: str, text: str) -> bool:
    """Tell whether a unit says how long, or per what period. "h" does, and "pcs" does not."""
    measure, period = _split(field, text)
    return bool(measure if field.endswith("_time") else period)


@lru_cache(maxsize=256)
def completed(field: str, text: str, header: Unit) -> Unit:
    """Read a cell's own unit, and take from its header whatever that leaves unsaid.

    Examples
    --------
    >>> completed("demand", "pcs", parse_unit("demand", "units/month")).factor
    12
    """
    unit = parse_unit(field, text)
    measure, _ = _split(field, text)
    if not measure:
        unit = unit._replace(percent=header.percent, currency=header.currency)
    if not has_scale(field, text):
        unit = unit._replace(factor=header.factor, yearly=header.yearly)
    return unit


def same_scale(one: Unit, other: Unit) -> bool:
    """Tell whether two units are equally long, or per the same period."""
    return (one.factor, one.yearly) == (other.factor, other.yearly)
