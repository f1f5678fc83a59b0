"""Users' text in a terminal's columns."""

import unicodedata


def width(text: str) -> int:
    """Count a terminal's columns: two for a Chinese character, say, and none for an accent."""
    letters = [letter for letter in text if unicodedata.category(letter) != "Mn"]
    return sum(2 if unicodedata.east_asian_width(letter) in ("W", "F") else 1 for letter in letters)


def shortened(name: str, room: int) -> str:
    """Fit a name on one line, without any code that a terminal would obey."""
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    if width(name) <= room:
        return name
    # Part numbers often differ only in their last letters, so the middle is what goes.
    start, end = name[:-7][:room], name[-7:]
    while width(f"{start}…{end}") > room:
        start = start[:-1]
    return f"{start}…{end}"


def padded(text: str, room: int) -> str:
    """Fill a text out with spaces."""
    return text + " " * (room - width(text))
