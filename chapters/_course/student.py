"""A student as the class list gives them, and the part of that which others may see."""

import re
from dataclasses import dataclass

EMAIL = re.compile(r"[^\s@,;<>()]+@[^\s@,;<>()]+")
NAMESAKES_ID = re.compile(r" \(ID .+\)$")
ID_OR_MARK = re.compile(r"\d{4}|\d\.\d|[,;|] ?\d")  # but not the 12 of "Team 12"


@dataclass(frozen=True)
class Student:
    name: str  # with the seed, this decides the numbers
    id: str = ""  # the platform's


def namesake(name: str, student_id: str) -> str:
    """A name that no other student has, whatever the order of the list."""
    return f"{name} (ID {student_id})" if student_id else name


def name_alone(listed: str) -> str:
    """Leave out any address, ID or mark. Of a bare address, nothing remains."""
    name = re.sub(rf"[<(]?{EMAIL.pattern}[>)]?", "", NAMESAKES_ID.sub("", listed))
    if ID_OR_MARK.search(name):
        name = re.sub(r"[^\s,;]*\d[^\s,;]*", "", name)
    return listed if name == listed else " ".join(name.split()).strip(" ,;|")
