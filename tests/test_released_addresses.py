"""Links to a released site still land. Each line of a record is a page and its anchors."""

from pathlib import Path

import pytest
from bs4 import BeautifulSoup

RECORDS = sorted(Path(__file__).with_name("released").glob("*/addresses.txt"))


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.parent.name)
def test_released_addresses_still_lead_somewhere(site, record):
    lost = []
    for name, *anchors in map(str.split, record.read_text("utf-8").splitlines()):
        page = BeautifulSoup((site / "chapters" / name).read_text("utf-8"), "html.parser")
        present = {tag["id"] for tag in page.select("[id]")}
        lost += [f"{name}#{anchor}" for anchor in anchors if anchor not in present]
    assert not lost, "\n".join(lost)
