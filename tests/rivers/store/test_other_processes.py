"""What other programs, and killed ones, leave in Salar's way."""

import subprocess
import sys

import pytest

from salmon_core import api
from salmon_core.common.errors import SalarError
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.scratch import scratch_folder

HOLDER = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); input()"
KILLED_BACKUP = """
import os, pathlib, shutil, sys
from salmon_core.rivers.store.backup import write_backup
copy = shutil.copyfile  # the last step, when every temporary file exists
shutil.copyfile = lambda *paths: (copy(*paths), os._exit(9))
write_backup(pathlib.Path(sys.argv[1]))
"""


def test_a_database_that_another_program_holds(home):
    command = [sys.executable, "-c", HOLDER, home / "salar.duckdb"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        with pytest.raises(SalarError, match="Close that program") as refusal, transaction():
            pass
        holder.communicate(b"\n")
    assert "lock" not in str(refusal.value)
    assert api.versions("Oir")["versions"]


def test_the_next_use_clears_what_a_killed_backup_left(home, tmp_path, monkeypatch):
    for name in ("backups", "temporary"):
        (tmp_path / name).mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    target = tmp_path / "backups" / "salar.zip"
    target.write_text("the earlier backup")

    def left():
        return {*tmp_path.rglob("*.tmp"), *home.glob(".*"), *(tmp_path / "temporary").iterdir()}

    assert subprocess.run([sys.executable, "-c", KILLED_BACKUP, target]).returncode == 9
    assert target.parent in {path.parent for path in left()}
    with scratch_folder() as in_use:
        with transaction():
            pass
        assert in_use.exists()
    assert not left() and target.read_text() == "the earlier backup"
