"""Other headers for a field: plain ones that are read, and doubtful ones that are asked about."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache

from gtoqirr_planner.reading.headers import FIELDS, split_header
from gtoqirr_planner.reading.units import has_scale, is_unit

_PERCENT = r"(?= ?[(\[]?%)"
# An optional field gets a synonym only if the header would otherwise stop the run as a lookalike.
_PLAIN = {
    "part": r"(item|sku|article|product)( ?(no|number|code|id|name))?|part ?(name|code)",
    "demand": r"(annual|yearly|quarterly|monthly) (demand|usage|volume|quantity|qty)",
    "material_cost": r"(raw|unit) material cost|material (price|cost)",
    "setup_time": r"change ?over( time)?|set ?up",
    "cell_rate": r"(machine|cell) rate",
    "carrying_rate": rf"holding( cost)? rate|(holding|carrying)( cost)?{_PERCENT}",
    "reject_fraction": rf"(scrap|reject(ion)?) (rate|fraction)|(scrap|rejects?){_PERCENT}",
    "rework_fraction": rf"rework rate|rework{_PERCENT}",
}
# A unit's cost may include labour, and a cycle may make several units: only the planner knows.
_DOUBTFUL = {
    "part": r"name|code|description|number|^id$|^material$",
    "demand": r"usage|volume|quantity|qty|forecast|sales",
    "material_cost": r"(unit|standard|std|piece|purchase) (cost|price)|^(cost|price)\b",
    "setup_time": r"change ?over|set ?up(?! cost)",
    "machining_time": r"(cycle|run|process(ing)?|operation|machine|piece) (time|min|h|s)",
    "cell_rate": r"(hourly|shop|labou?r|burden|machine) (rate|cost)",
    "carrying_rate": r"holding|carrying|interest",
}
_PERIODS = {"quarterly": "quarter", "monthly": "month", "annual": "year", "yearly": "year"}
_PERIODS |= {"weekly": "week", "daily": "day", "hourly": "h"}


def tidy(header: str) -> str:
    """Put a header in lower case, with one space between its words."""
    text = unicodedata.normalize("NFKC", header[:200]).casefold()
    return " ".join(re.sub("[_-]", " ", text).split())


def unit_in(field: str, header: str) -> str:
    """Find the unit in any header: in brackets, in its last words, or in a word like "monthly".

    Examples
    --------
    >>> unit_in("machining_time", "Run hrs"), unit_in("demand", "Monthly sales (pcs)")
    ('hrs', 'pcs per month')
    """
    text = tidy(header)
    if field == "part":
        return ""
    if bracket := re.search(r"[(\[](.*?)[)\]]", text):
        unit = bracket[1]
    else:
        ends = (text[word.start() :] for word in re.finditer(r"[^\W_]+|\S", text))
        unit = next((end for end in ends if end not in ("a", "y") and is_unit(field, end)), "")
    if has_scale(field, unit):
        return unit
    for word in re.findall(r"\w+", text):
        if word in _PERIODS and not field.endswith("_time"):
            return f"{unit} per {_PERIODS[word]}".strip()
        if re.fullmatch("days?|weeks?|wks?|shifts?", word):
            return word  # which is refused, since its length varies
    return unit


@lru_cache(maxsize=4096)
def plain_synonym(header: str) -> str | None:
    """Return the field for which a header is a plain synonym, perhaps with a unit after it."""
    for field, pattern in _PLAIN.items():
        match = re.fullmatch(rf"(?:{pattern})\b[ .:#*]*(?:in )?(?P<unit>.*)", tidy(header))
        unit = match["unit"] if match else None
        if unit is None or (field == "part" and unit):
            continue
        if unit.startswith(("(", "[")) or is_unit(field, unit):
            return field
    return None


@lru_cache(maxsize=4096)
def doubtful_synonym(header: str) -> str | None:
    """Return the required field that a header may or may not mean."""
    text = tidy(header)
    return next((field for field, pattern in _DOUBTFUL.items() if re.search(pattern, text)), None)


def count_fields(row: Iterable[str], chosen: Collection[str], *, loosely: bool = False) -> int:
    """Count the fields that a row names, by their own names or by headers that the user chose."""
    found = set()
    for cell in filter(None, row):
        field = tidy(cell) if tidy(cell) in chosen else split_header(cell)[0]
        if loosely and not field:
            field = plain_synonym(cell) or doubtful_synonym(cell)
        found.add(field)
    return len(found - {None})


def parse_choices(column: Mapping[str, str] | Iterable[str]) -> dict[str, str]:
    """Check what --column gives, and return each tidied header's field, with any unit."""
    if isinstance(column, Mapping):
        column = [f"{header}={field}" for header, field in column.items()]
    chosen = {}
    for choice in [column] if isinstance(column, str) else column:
        header, _, field = choice.rpartition("=")
        if not header.strip() or split_header(field)[0] is None:
            raise ValueError(
                f"--column {choice!r}: write HEADER=FIELD; the fields are {', '.join(FIELDS)}"
            )
        chosen[tidy(header)] = field
    return chosen
