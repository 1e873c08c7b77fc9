import json
import os
import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Before anything imports the samplers, which read their cache folders once.
os.environ.setdefault("SALAR_COMPILE_CACHE", str(Path(sys.prefix) / "compiled"))
os.environ["SALAR_LANG"] = "en"
os.environ["SALAR_ARCHIVE_URL"] = "none:"  # only a test's own server may be downloaded from

from salmon_core.cli.main import main
from salmon_core.fitting.jobs.compile_cache import prepare_samplers
from salmon_core.fitting.jobs.service import stop_workers
from salmon_core.language import using_language
from salmon_core.rivers.store.rivers import histories

prepare_samplers()
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)  # fmt: skip
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Files with long tests go first, so that short ones are left to keep every process busy."""
    long = {item.path for item in items if {"slow", "browser"} & set(item.keywords)}
    items.sort(key=lambda item: item.path not in long)


@pytest.fixture(scope="session")
def first_start(tmp_path_factory):
    """A database with the bundled rivers loaded, to be copied."""
    folder = tmp_path_factory.mktemp("first-start")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SALAR_HOME", str(folder))
        histories()
    return folder / "salar.duckdb"


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch, first_start):
    folder = tmp_path / "home"
    folder.mkdir()
    shutil.copy(first_start, folder)
    monkeypatch.setenv("SALAR_HOME", str(folder))
    for name in ("EDITOR_PASSWORD", "VIEWER_PASSWORD", "EDITORS", "PRIVATE", "PROXY"):
        monkeypatch.delenv(f"SALAR_{name}", raising=False)
    with using_language("en"):
        yield folder
    stop_workers()
    shutil.rmtree(folder)


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("SALAR_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("SALAR_REFERENCE_DATA does not name the folder of upstream data")
    return Path(folder)


@pytest.fixture
def salar(capsys):
    """Run a command; return its JSON, or its error text if `status` is not 0."""

    def run(*arguments, status=0):
        found = main([*map(str, arguments), "--json"])
        printed = capsys.readouterr()
        assert found == status, printed.err
        return printed.err if status else json.loads(printed.out)

    return run
