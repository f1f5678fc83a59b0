"""Who can open the file that ``gtoqirr size --out`` writes, and what a failure leaves behind."""

import errno
import os
import stat
from pathlib import Path

import pytest

from gtoqirr import paper
from gtoqirr.cli import main

pytestmark = pytest.mark.parametrize("name", ["lots.csv", "lots.xlsx"])


def size_to(out):
    return main(["size", str(paper.DATA / "example_parts.csv"), "--out", str(out)])


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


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


def test_a_replaced_file_keeps_its_rights(tmp_path, name):
    out = tmp_path / name
    out.touch()
    out.chmod(0o660)
    before = mode(out)
    assert size_to(out) == 0
    assert mode(out) == before and out.stat().st_size and list(tmp_path.iterdir()) == [out]


def test_a_file_that_is_open_elsewhere_is_named_and_kept(tmp_path, monkeypatch, capsys, name):
    def locked(draft, target):
        raise PermissionError(errno.EACCES, "Access is denied", str(draft))

    monkeypatch.setattr(os, "replace", locked)
    out = tmp_path / name
    out.write_text("precious")
    assert size_to(out) == 1
    assert capsys.readouterr().err.endswith(f"gtoqirr: {out}: Access is denied\n")
    assert out.read_text() == "precious" and list(tmp_path.iterdir()) == [out]
