"""What a warning is about, so that --checked acknowledges that warning and no other."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple
from zlib import crc32

MOST_LISTED = 20  # items; a longer list is replaced by its checksum
WIDER = 2  # times the ratio that was acknowledged; a wrong unit changes it by more
_DATE = re.compile(  # in a title or a footer, which changes every month
    r"(20\d\d([-./]\d\d?){2}|(\d\d?[-./]){2}20\d\d)([ T,]+\d\d?(:\d\d)+)?"
    r"|\b(\d\d? )?(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
    r"|(sep|sept|nov|dec)(ember)?|oct(ober)?)\b( 20\d\d)?",
    re.IGNORECASE,
)


def plain(text: str) -> str:
    """Leave out what a shell would need escaped."""
    return " ".join("".join(c for c in text if c.isprintable() and c not in "'\"").split())


def _mark(thing: str) -> str:
    """Return a short text as it is, and a checksum for any other."""
    thing = _DATE.sub("date", thing.strip()[:200])
    is_simple = re.fullmatch(r"[\w ./%-]{1,32}", thing) and thing == plain(thing)
    return thing if is_simple else f"{crc32(thing.encode(errors='replace')):08x}"


class Subject(NamedTuple):
    """A warning's topic, with the items that it names or else with a ratio, ``gap``.

    Items are named, since row numbers change whenever a part is added or removed. Users save this
    text in their commands, so the words of a topic never change.
    """

    topic: str
    seen: Sequence[str] = ()
    gap: float = 0

    def __str__(self) -> str:
        if self.gap:
            return f"{self.topic}: {self.gap:.1f} times"
        marks = sorted(map(_mark, self.seen))
        if len(marks) > MOST_LISTED:
            marks = [f"{len(marks)} of them", f"{crc32(str(marks).encode()):08x}"]
        return plain(self.topic) + (f": {', '.join(marks)}" if marks else "")

    def is_ended_by(self, answer: str) -> bool:
        """Tell whether the text of a --checked option covers everything in this subject."""
        topic, _, listed = answer.rpartition(": ")
        if _DATE.sub("", answer) == _DATE.sub("", str(self)):
            return True
        if topic != plain(self.topic) or not (self.seen or self.gap):
            return False
        if self.gap:
            gap = re.fullmatch(r"(\d+\.\d) times", listed)
            return gap is not None and self.gap <= WIDER * float(gap[1])
        return Counter(map(_mark, self.seen)) <= Counter(listed.split(", "))
