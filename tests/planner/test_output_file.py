"""Who can open the file that ``gtoqirr size --out`` writes, and what a failure leaves behind."""

import errno
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from gtoqirr import paper
from gtoqirr.cli import main

both_kinds = pytest.mark.parametrize("name", ["lots.csv", "lots.xlsx"])
# A limit on a file's size makes a write fail halfway, as a full disk does.
WITH_LITTLE_ROOM = """
import resource, sys
from gtoqirr.cli import main
resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[1]),) * 2)
sys.exit(main(sys.argv[2:]))
"""


def size_to(out):
    return main(["size", str(paper.DATA / "example_parts.csv"), "--out", str(out)])


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@both_kinds
def test_a_new_file_is_as_open_as_any_other_in_its_folder(tmp_path, monkeypatch, name):
    """Imitate Windows, where a file has the rights of the folder in which it was first made."""
    replace = os.replace

    def replace_as_on_windows(draft, target):
        Path(draft).chmod(mode(Path(draft)) & mode(Path(draft).parent))
        replace(draft, target)

    monkeypatch.setattr(os, "replace", replace_as_on_windows)
    tmp_path.chmod(0o777)
    (tmp_path / "other").touch()
    assert size_to(tmp_path / name) == 0
    assert mode(tmp_path / name) == mode(tmp_path / "other")


@both_kinds
def test_a_replaced_file_keeps_its_rights(tmp_path, name):
    out = tmp_path / name
    out.touch()
    out.chmod(0o660)
    before = mode(out)
    assert size_to(out) == 0
    assert mode(out) == before and out.stat().st_size and list(tmp_path.iterdir()) == [out]


@both_kinds
def test_a_file_that_is_open_elsewhere_is_named_and_kept(tmp_path, monkeypatch, capsys, name):
    def locked(draft, target):
        raise PermissionError(errno.EACCES, "Access is denied", str(draft))

    monkeypatch.setattr(os, "replace", locked)
    out = tmp_path / name
    out.write_text("precious")
    assert size_to(out) == 1
    assert capsys.readouterr().err.endswith(f"gtoqirr: {out}: Access is denied\n")
    assert out.read_text() == "precious" and list(tmp_path.iterdir()) == [out]


@pytest.mark.skipif(os.name != "posix", reason="it needs a limit on the size of files")
@pytest.mark.parametrize(
    ("name", "room"), [(None, 100), ("lots.csv", 100), ("lots.xlsx", 100), ("lots.xlsx", 9000)]
)
def test_a_full_disk_gives_one_line_that_names_the_place(tmp_path, monkeypatch, name, room):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    command = [sys.executable, "-B", "-c", WITH_LITTLE_ROOM, str(room), "size"]
    command += [str(paper.DATA / "example_parts.csv"), *(["--out", name] if name else [])]
    with (tmp_path / "piped").open("w") as piped:
        done = subprocess.run(
            command, cwd=tmp_path, stdout=piped, stderr=subprocess.PIPE, text=True
        )
    assert done.stderr.endswith(
        f"gtoqirr: {name or 'standard output'}: {os.strerror(errno.EFBIG)}\n"
    )
    assert done.returncode == 1 and os.listdir(tmp_path) == ["piped"]
