"""Messages to the user: notices, warnings and progress bars."""

import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable
from enum import StrEnum
from shlex import quote
from typing import Self, TypedDict

from gtoqirr_planner.messages.alignment import folded
from gtoqirr_planner.messages.subjects import Acknowledgements, Subject

Report = Callable[[str], object]
SAVE_AS = "open it in a spreadsheet, and save it as an Excel workbook (.xlsx) or as CSV"
MOST_LISTED = 20  # rows or columns in one message


class _ProgressOptions(TypedDict):
    delay: float
    disable: bool | None
    leave: bool


# A bar shows on a terminal, after two seconds.
PROGRESS = _ProgressOptions(delay=2, disable=None if sys.stderr else True, leave=False)


class Level(StrEnum):
    """How much a message matters. The value is the label that it prints with."""

    NOTICE = ""
    WARNING = "warning: "
    CHECKED = "checked: "


class Notice(str):
    """A message that carries its level, and any subject that --checked can acknowledge.

    It prints like a string, but YAML and the like refuse a subclass: give callers ``str(notice)``.
    """

    words: str
    level: Level
    subject: Subject | None

    def __new__(
        cls, words: str, level: Level = Level.NOTICE, subject: Subject | None = None
    ) -> Self:
        option = subject and shell_option("--checked", str(subject))
        ending = f"\n  if nothing needs fixing, acknowledge this: add {option}" if option else ""
        notice = super().__new__(cls, f"{level}{words}{ending}")
        notice.words, notice.level, notice.subject = words, level, subject
        return notice


def warning(words: str, subject: Subject | None = None) -> Notice:
    """Make a warning. It needs a subject if no other option can resolve it."""
    return Notice(words, Level.WARNING, subject)


def is_warning(message: str) -> bool:
    """Tell a warning by its level or, once it is plain text, by its label."""
    if isinstance(message, Notice):
        return message.level is Level.WARNING
    return message.startswith(Level.WARNING)


def to_stderr(notice: str) -> None:
    """Print a notice on standard error."""
    if sys.stderr:  # if it is closed, print would write into the table on standard output
        print(notice, file=sys.stderr)


def print_message(message: str) -> None:
    """Print on standard error: folded to a terminal's width, and as it is for a pipe."""
    if sys.stderr and sys.stderr.isatty():
        try:
            columns = os.get_terminal_size(sys.stderr.fileno()).columns
        except (OSError, ValueError):
            columns = 0
        # shutil asks standard output, which may be a pipe.
        message = folded(message, columns or shutil.get_terminal_size().columns)
    to_stderr(message)


def counted(count: int, singular: str, plural: str = "") -> str:
    """Write a count with its noun. Give the plural if it needs more than an s at the end.

    Examples
    --------
    >>> counted(1, "lot"), counted(1200, "lot"), counted(2, "part has", "parts have")
    ('1 lot', '1,200 lots', '2 parts have')
    """
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def either(choices: list[str]) -> str:
    """Join choices as "s, min or h"."""
    return " or ".join(", ".join(choices).rsplit(", ", 1))


def cut_short(items: list[str], most: int = MOST_LISTED) -> list[str]:
    """Keep the start of a long list, and count the rest."""
    rest = len(items) - most
    return [*items[:most], f"and {rest:,} more"] if rest > 0 else items


def one_line(text: str) -> str:
    """Put one space for each run of spaces, line breaks and control codes."""
    return re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text).strip()


def shell_option(option: str, value: str) -> str:
    """Write an option on one line, quoted so that it can be pasted into a shell."""
    value = one_line(value)
    return f"{option}{'=' if value.startswith('-') else ' '}{quote(value)}"


class NoticeLog:
    """A report that keeps each message as data, and passes it to the caller's as plain text.

    A warning that one of the ``checked`` options acknowledges is no longer a warning.
    """

    def __init__(self, report: Report, checked: Iterable[str] = ()) -> None:
        self.report = report
        self.acknowledgements = Acknowledgements(checked)
        self.notices: list[Notice] = []

    def __call__(self, message: str) -> None:
        notice = message if isinstance(message, Notice) else Notice(message)
        if notice.subject and self.acknowledgements.use(notice.subject):
            notice = Notice(notice.words, Level.CHECKED)
        self.notices.append(notice)
        self.report(str(notice))
