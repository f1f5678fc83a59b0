"""Account for every word of a header: it is part of the unit, harmless, or unknown.

Whatever could change the scale goes into the unit, understood or not. So ``parse_unit`` either
uses it or refuses it, and it is never dropped.
"""

import re
import unicodedata
from typing import NamedTuple

from gtoqirr_planner.reading import vocabulary as words
from gtoqirr_planner.reading.units import (
    COUNTS,
    FRACTIONS,
    PER_PIECE,
    RATES,
    each_of,
    has_scale,
    is_unit,
    with_slashes,
)

_NAMES = f"{words.FIGURES}|{words.KINDS}|{words.SOURCES}"
_PERIOD = "|".join(words.PERIODS)
_TIME = "|".join(words.MINUTES)
_NUMBER = rf"\d(?:[\d.,'’]*\d)?(?: \d{{3}}\b)*(?:k\b)?|(?:{'|'.join(words.NUMBERS)})\b"
_HARMLESS = (
    words.IDIOMS,
    rf"^min\.?(?= (?:{_NAMES})\b)",  # the minimum
    rf"\b(?:as per|per(?= (?:{words.SOURCES})\b))",
    rf"/(?= ?(?:{words.FIGURES}|{words.YEAR})\b)",  # a slash that means "or"
    rf"\b(?:{words.LABELS})[. #]*(?:\d+|[a-gi-rt-z])\b(?![.,]\d| ?(?:{words.PIECES}|{_PERIOD})\b)",
)
_WHEN = (
    rf"(?:last|past|this|next|prior|previous|rolling) (?P<span>(?:\d+ ?)?(?:{_PERIOD}))"
    rf"|(?:{words.MONTHS})(?: [23]\d)?|q[1-4]|h[12]|[ymq]td|2\d/2\d"
    rf"|(?:\d\d?[./ ]){{1,2}}{words.YEAR}|{words.YEAR}[./ ](?:0\d|1[0-2])(?:[./ ]\d\d)?"
)
_PUNCTUATION = r"\s()\[\].,:;*#&+@|!?~=<>{}†'’\"–—"
_WORD = rf"[hm]+(?::[ms]+)+|[a-z]{{0,2}}\$|[^\W\d\u4e00-\u9fff]+\d*|[^\d/{_PUNCTUATION}]"
_PHRASE = re.compile(
    rf"\b(?P<when>{_WHEN})\b"
    rf"|\b{words.YEAR}(?:[/ ](?:20)?[23]\d)?\b"  # a year
    rf"|(?=[^{_PUNCTUATION}])"
    rf"(?P<per>(?:/|for(?= \d))[ (\[]*)?(?P<count>{_NUMBER})? ?(?P<word>{_WORD})?"
)


class Words(NamedTuple):
    """A header's unit, as text for ``parse_unit``, and its words that we do not know."""

    unit: str
    unknown: list[str]


def tidy(header: str) -> str:
    """Put a header in lower case, with one space between its words."""
    text = unicodedata.normalize("NFKC", header[:200]).casefold()
    return " ".join(re.sub("[_-]", " ", text).split())


def _fits(pattern: str, word: str) -> bool:
    return bool(re.fullmatch(pattern, word))


def is_english(header: str) -> bool:
    """Tell whether we know what a header speaks of. If not, its unknown words are only its name."""
    return bool(re.search(rf"\b({_NAMES}|{'|'.join(words.ADVERBS)})\b", tidy(header)))


def could_scale(word: str) -> bool:
    """Tell whether a word is a number, a period, a measure or a sign, in any field."""
    letters = word.rstrip("0123456789")
    in_thousands = word[:1] in "ktm" and _fits(words.CURRENCY, word[1:])  # kEUR
    known = f"{words.SCALES}|{words.CURRENCY}|{_PERIOD}|{_TIME}|{_NUMBER}|percent.*|pct|ppm"
    is_sign = any(each in "%‰‱×÷^" or unicodedata.category(each) == "Sc" for each in word)
    return in_thousands or is_sign or word.endswith("00") or _fits(known, letters)


class _Sorting:
    """The phrases of one header, sorted as they come."""

    def __init__(self, field: str) -> None:
        self.field = field
        self.measures: list[str] = []
        self.terms: list[str] = []  # each follows a "per"
        self.spare: list[str] = []  # a measure, if there is no other: the RM of "RM cost"
        self.hints: list[tuple[str, str]] = []  # a unit, if there is no other; and its words
        self.unknown: list[str] = []

    def add_when(self, text: str, span: str | None, *, strict: bool) -> None:
        """A date says how old a price is, but may say what period a demand covers."""
        if self.field != "demand":
            (self.measures if strict else self.unknown).append(text)
        elif strict or text.endswith("td"):
            self.terms.append(span or text)
        else:
            self.hints.append((f"per {span or text}", text))

    def add_counted(self, count: str, word: str, *, per: bool) -> None:
        """Take "per 100 pcs", "/month" or "12 months"."""
        is_measure = self.field not in COUNTS and is_unit(self.field, word)
        if per and count and (is_measure or _fits(words.QUALIFIERS, word)):  # per 100 USD
            self.terms.append(count)
            self.add_word(word, strict=False)
        elif per or (self.field in RATES and _fits(_PERIOD, word)):
            self.terms.append(f"{count} {word}".strip())
        elif self.field in PER_PIECE and _fits(words.PIECES, word):
            self.terms.append(f"{count} {word}")
        else:
            self.measures.insert(0, f"{count} {word}" if word else f"x{count}")

    def add_word(self, word: str, *, strict: bool) -> None:
        """Take a lone word. Where a unit is expected (``strict``), no word is unknown."""
        field = self.field
        is_period = _fits(_PERIOD, word) or (field == "cell_rate" and _fits(_TIME, word))
        if strict and is_unit(field, word):
            self.measures.append(word)
        elif _fits(f"{words.QUALIFIERS}|each|ea|", word):
            pass
        elif word == "min" and not strict:  # or minimum
            self.hints.append(("per min" if field == "cell_rate" else word, word))
        elif is_period and not word.endswith("s"):
            self.terms.append(word)
        elif strict:
            self.measures.append(word)
        elif _fits(f"{_NAMES}|{each_of(field)}|part|item", word):
            pass
        elif could_scale(word) or _fits(words.PIECES, word):
            self.measures.append(word)
        elif is_unit(field, word):
            self.spare.append(word)
        else:
            self.unknown.append(word)

    def words(self) -> Words:
        """Join the unit."""
        measures = self.measures or self.spare[-1:]
        unit = " per ".join([" ".join(measures), *dict.fromkeys(self.terms)]).strip()
        for hint, text in self.hints:
            if has_scale(self.field, unit) or (hint == "min" and not is_unit(self.field, hint)):
                self.unknown.append(text)
            else:
                unit = (f"{unit} {hint}" if hint.startswith("per") else f"{hint} {unit}").strip()
        return Words(unit, self.unknown)


def sort_words(field: str, text: str, *, strict: bool = False) -> Words:
    """Sort the words of a header. A unit is expected in its first brackets, or all over if strict.

    Examples
    --------
    >>> sort_words("material_cost", "Std price (USD)/1000, Acme 2024")
    Words(unit='usd per 1000', unknown=['acme'])
    """
    text = tidy(text)
    if strict and is_unit(field, text):
        return Words(text, [])
    if field == "part" or (len(text) == 1 and not strict and not is_unit(field, text)):
        return Words("", [])
    text = re.sub(rf"\b({words.KINDS}) ?/ ?(?=(?:{words.KINDS})\b)", r"\1 ", text)
    if field not in FRACTIONS:
        text = re.sub(r"\d[\d.,]* ?%", " ", text)  # incl. 19% VAT
    text = with_slashes(re.sub("|".join(_HARMLESS), " ", text))
    bracket = re.search(r"[(\[].*?([)\]]|$)", text)
    is_average = re.search(r"\b(avg|average|mean)\b", text)
    sorting = _Sorting(field)
    for phrase in _PHRASE.finditer(text):
        per, count, word = (phrase[name] or "" for name in ("per", "count", "word"))
        is_strict = strict or (bracket is not None and phrase.start() in range(*bracket.span()))
        is_pieces = _fits(words.PIECES, word)
        if phrase["when"]:
            # An average over 12 months may be a month's.
            is_plain = not (is_average and re.search(r"\d", phrase[0]))
            sorting.add_when(phrase[0], phrase["span"] if is_plain else None, strict=is_strict)
        elif count and not per and is_average and _fits(_PERIOD, word):
            sorting.add_when(f"{phrase[0]} average", None, strict=is_strict)
        elif len(count) == 1 and not (per or is_strict or could_scale(word) or is_pieces):
            sorting.unknown.append(phrase[0].strip())  # "5 axis", "2nd", or a footnote's mark
        elif per or count:
            sorting.add_counted(count, word, per=bool(per))
        else:
            sorting.add_word(word, strict=is_strict)
    return sorting.words()
