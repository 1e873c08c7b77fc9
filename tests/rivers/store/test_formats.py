"""A backup in each released format, made from simulated data. Never remake one: add the next."""

from pathlib import Path

import pytest

from salmon_core import api
from salmon_core.ocean.stored import load_stock
from salmon_core.rivers.store.database import MIGRATIONS
from salmon_core.rivers.store.rivers import find_version, load_version

FORMATS = Path(__file__).with_name("formats")


def test_the_present_format_has_its_backup():
    assert (FORMATS / f"schema-{len(list(MIGRATIONS.glob('*.sql')))}.zip").exists()


@pytest.mark.parametrize("backup", sorted(FORMATS.glob("*.zip")), ids=lambda path: path.stem)
def test_a_released_backup_opens_whole(backup):
    api.restore(backup)
    versions = [load_version(find_version("Rivière simulée", number)) for number in (1, 2)]
    assert [x.table("estimates")["median"].tolist() for x in versions] == [[120], [120, 90]]
    (saved,) = api.scenarios("Allier")["scenarios"]
    assert (saved["name"], saved["note"], saved["levers"]) == (
        "Sans barrage",
        "Été",
        {"passage": 1},
    )
    assert saved["median_returns"] == 893 and len(saved["years"]) == 20
    assert len(load_stock("Stock simulé").regions.names) == 8
