"""The pack's folder: where it may be, and how the last pack in it is replaced."""

import hashlib
import json
import re
from contextlib import suppress
from pathlib import Path

from booktools import CHAPTERS, ROOT
from booktools.course.drawing import PUBLIC_SEEDS, Draw, Seed
from booktools.course.pages import Files

WORD = re.compile(r"[^\W_]+")
RECORD = ".written.json"  # each file that the last run wrote, with a digest of its contents


def check_private(folder: Path) -> None:
    """Refuse a place from which the answers would be published with the book."""
    for place in (folder.resolve(), *folder.resolve().parents):
        is_site = place.parts[-2:] == ("_build", "html") or (place / "searchindex.js").exists()
        if is_site or place in (CHAPTERS, ROOT / "booktools"):
            raise ValueError(
                f"{folder} is part of the public book; choose a folder outside {place}"
            )


def name_for(seed: Seed) -> str:
    """Keep two seeds' files apart, and tell no more of a seed than a sheet's numbers do."""
    return f"set-{Draw(seed, 'the folder').pick(100_000, 999_999)}"


def _words(text: object) -> str:
    return " ".join(WORD.findall(str(text).casefold()))


def public_seed(seed: Seed) -> list[str]:
    """Warn of a seed that our own pages print, in any case and with any punctuation."""
    if _words(seed) not in map(_words, PUBLIC_SEEDS):
        return []
    return [
        "this seed is public, since it is an example in the book. Any student can use it to work "
        "out the answers. For marked work, choose a long phrase of your own."
    ]


def seed_in_path(folder: Path, seed: Seed) -> list[str]:
    """Warn if the folder's path spells a private seed, in any case and with any punctuation."""
    if public_seed(seed) or f" {_words(seed)} " not in f" {_words(folder.resolve())} ":
        return []
    return [
        f"your seed is in the path {folder.resolve()}, which a browser can show on the screen "
        "or in a printed footer. Choose a folder without it."
    ]


def write(folder: Path, files: Files) -> None:
    """Write the files, making folders as needed."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(_as_bytes(content))


def replace_pack(folder: Path, files: Files) -> None:
    """Remove what the last run wrote and write the files, unless that would lose someone's work."""
    written = _last_run(folder)
    for name in sorted({*written, *files}):
        path = folder / name
        if path.exists() and (path.is_dir() or _digest(path.read_bytes()) != written.get(name)):
            cause = "has been edited" if name in written else "is not from an earlier pack"
            raise ValueError(f"{path} {cause}; move it away, or choose another folder")
    for name in written:
        (folder / name).unlink(missing_ok=True)
        with suppress(OSError):  # only an empty folder goes
            (folder / name).parent.rmdir()
    record = {name: _digest(_as_bytes(content)) for name, content in files.items()}
    write(folder, {RECORD: json.dumps(record, indent=1)} | files)


def _last_run(folder: Path) -> dict[str, str]:
    path = folder / RECORD
    if not path.exists():
        return {}
    with suppress(ValueError):
        written = json.loads(path.read_bytes())
        if isinstance(written, dict) and all(
            folder.resolve() in (folder / name).resolve().parents for name in written
        ):
            return written
    raise ValueError(f"{path} is damaged; move the old pack away, or choose another folder")


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
