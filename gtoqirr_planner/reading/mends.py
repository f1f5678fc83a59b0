"""What to suggest for a header. Each option can be pasted, and says the unit that it stands for."""

from collections.abc import Collection
from dataclasses import MISSING

from gtoqirr.part import DEFAULTS
from gtoqirr_planner.notices import pasted
from gtoqirr_planner.reading import units
from gtoqirr_planner.reading.synonyms import is_familiar, words_of

_HOW = {
    "demand": " (multiply a week's or a day's by the weeks or days that the shop works in a year)",
    "machining_time": " (60 divided by pieces an hour gives minutes)",
}
_OPTIONS = {
    "cell_rate": ", or give --cell-rate the price of an hour, followed by /h",
    "carrying_rate": ", or give --carrying-rate a yearly percentage, with its % sign",
}


def choose(header: str, name: str) -> str:
    """Say how to have a column read as an input."""
    unit, unknown = words_of(name, header, is_chosen=True)
    convert = f"convert it in the sheet{_HOW.get(name, '')}, and put the new unit in its header"
    if not units.is_unit(name, unit):
        return f"{convert}: {units.understood(name)}"
    needs_unit = name in (*units.NEED_A_SCALE, *units.SHARES)
    choices = [name]
    if units.parse_unit(name, unit).stated:
        choices = [f"{name} ({unit})"] if unknown else choices
    elif unknown or (needs_unit and not is_familiar(name, header)):
        choices = [f"{name} ({each})" for each in units.usual(name)]
    options = [pasted("--column", f"{header}={choice}") for choice in choices]
    if len(options) == 1:
        return f"add {options[0]}"
    return "\n    ".join(["add whichever is true:", *options, f"or else {convert}"])


def is_needed(name: str, given: Collection[str]) -> bool:
    """Tell whether a field must have a column, since it has no default and no option."""
    return name == "part" or (DEFAULTS.get(name) is MISSING and name not in given)


def choose_or_ignore(header: str, name: str, given: Collection[str]) -> str:
    """Offer to skip the column too, unless that would lose an input."""
    if name == "reject_fraction" and "yield" in header.casefold():
        return "add a column 'Reject fraction (%)', which is 100% less the yield"
    ignore = f"\n  if it is not {name}, add {pasted('--ignore', header)}"
    return choose(header, name) + ("" if is_needed(name, given) else ignore)


def supply(name: str) -> str:
    """Say how to give an input that nothing gives."""
    unit = "" if name == "part" else f" with its unit in the header ({units.understood(name)})"
    return f"no column for {name}; add one{unit}, or name one with --column{_OPTIONS.get(name, '')}"
