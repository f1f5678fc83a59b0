"""Which field a column's header names."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from gtoqirr.part import RANGES
from gtoqirr_planner.reading.fields.units import FRACTIONS, MONEY, Unit, parse_unit  # noqa: F401 (released here)
from gtoqirr_planner.reading.fields.vocabulary import CURRENCY

OWN_INPUTS = ("demand", "material_cost", "setup_time", "machining_time")  # no default, no option
FEWEST_FIELDS = 1 + len(OWN_INPUTS)
HEADER_WITHIN = 100  # rows
FIELDS = ("part", *RANGES, "current_lot_size")
NAMES = ("part", "cell")  # the columns of text
ONLY_BY_CHOICE = ("cell", "machines")  # no header gives these unless --column says so
UNITLESS = (*NAMES, "machines")
TOTAL = re.compile(
    r"\b(grand |sub[ -]?)?"
    r"(total[ste]?|totaal|sum(m?a|me)?|gesamt\w*|итого|[合总][計计]|average|count)\b",
    re.IGNORECASE,
)
SYMBOLS = {
    "d": "demand",
    "mc": "material_cost",
    "ts": "setup_time",
    "tm1": "machining_time",
    "k": "cell_rate",
    "i": "carrying_rate",
    "ti": "inspection_time",
    "tmr": "rework_time",
    "p0": "reject_fraction",
    "pb": "reject_fraction",
    "p1r": "rework_fraction",
    "ic": "inspection_cost",
    "n": "rework_passes",
    "a": "setup_cost",
    "q": "current_lot_size",
}
_NAMES = (
    {field.replace("_", ""): field for field in FIELDS}
    | dict.fromkeys(("partnumber", "partno", "partid", "case", "caseno"), "part")
    | dict.fromkeys(("currentlot", "lotsize"), "current_lot_size")
    | SYMBOLS
)
# Words for the fields, above all those with a default, where ignoring a column would go unnoticed.
_LOOKALIKES = {
    "reject_fraction": r"^rej|reject|scrap|defect|yield",
    "part": r"^part",
    "rework_fraction": r"^rework(s|ed)?(rate|share|percent.*|pct)?$",
    "inspection_time": r"^insp(ect(ion)?)?(time|mins?|minutes|h|hrs?|hours)?$",
}


def _squash(text: str) -> str:
    return re.sub(r"[\W_]", "", text)


def _is_plain_unit(field: str, text: str) -> bool:
    """Tell whether words are a unit even with no brackets round them."""
    try:
        currency = parse_unit(field, text).currency
    except ValueError:
        return False
    return not currency or bool(re.fullmatch(CURRENCY, currency.casefold()))


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str | None, str]:
    """Return the field that a header names, if any, and the text of its unit.

    Examples
    --------
    >>> split_header("Cell rate ($/h)"), split_header("t_s"), split_header("Part description")
    (('cell_rate', '$/h'), ('setup_time', ''), (None, ''))
    """
    text = " ".join(unicodedata.normalize("NFKC", header[:200]).casefold().split())
    # Try the longest run of leading words first; whatever follows is the unit.
    for word in reversed(list(re.finditer(r"[^\W_]+", text))):
        name, rest = text[: word.end()], text[word.end() :].strip(" _,:*#.-}")
        if (field := _NAMES.get(_squash(name))) and re.fullmatch(r"[\w .{}-]*", name):
            if field == "part":
                return field if not rest or rest.startswith(("(", "[")) else None, ""
            unit = re.sub(r"^in[ _]|[()\[\]]", "", rest).strip()
            is_numbered = re.match(r"\d\d? ?[(\[]", rest)  # "Demand 2 (pcs)" is not in pairs
            if rest.startswith(("(", "[")) or (_is_plain_unit(field, unit) and not is_numbered):
                return field, unit
    return None, ""


def resembles(header: str, missing: list[str]) -> str | None:
    """Return the missing field that an unknown header may have been meant for."""
    name = _squash(re.split(r"[(\[]", header[:200].casefold())[0] or header[:200].casefold())
    squashed = {_squash(field): field for field in missing}
    close = difflib.get_close_matches(name, squashed, n=1, cutoff=0.8)
    close += [key for key in squashed if key in name and key != "part"]  # not Department
    hinted = [f for f in missing if f in _LOOKALIKES and re.search(_LOOKALIKES[f], name)]
    return squashed[close[0]] if close else next(iter(hinted), None)


def fields_named(row: Iterable[str]) -> int:
    """Count the different fields that a row would name if it were the header."""
    return len({split_header(cell)[0] for cell in row if cell} - {None})
