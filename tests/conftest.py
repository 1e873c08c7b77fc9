import gc
import json
import os
import shutil
import sys
import time
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Before anything imports the samplers, which read their cache folders once.
os.environ.setdefault("SALAR_COMPILE_CACHE", str(Path(sys.prefix) / "compiled"))
os.environ["SALAR_LANG"] = "en"
os.environ["SALAR_ARCHIVE_URL"] = "none:"  # only a test's own server may be downloaded from

from streamlit.testing.v1 import AppTest

from pages.widgets import live
from salmon_core.cli.main import main
from salmon_core.common.paths import dashboard_root
from salmon_core.fitting.jobs.compile_cache import prepare_samplers
from salmon_core.fitting.jobs.service import stop_workers
from salmon_core.language import using_language
from salmon_core.rivers.store import safety
from salmon_core.rivers.store.rivers import histories

prepare_samplers()
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)  # fmt: skip
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One process takes a whole file, or every browser test, so that they share their fixtures.

    Long ones go first, and short ones are left to keep every process busy.
    """
    sampling = {item.path for item in items if item.get_closest_marker("slow")}
    for item in items:
        in_browser = item.path.parent.name == "browser"
        item.add_marker(pytest.mark.xdist_group("browser" if in_browser else item.path.stem))
    items.sort(key=lambda item: (item.path.parent.name != "browser", item.path not in sampling))


def pytest_collection_finish():
    gc.freeze()  # or every collection walks through all the libraries
    gc.set_threshold(50_000, 10, 100)


@pytest.fixture(scope="session")
def first_start(tmp_path_factory):
    """A data folder with the bundled rivers loaded, to be copied."""
    folder = tmp_path_factory.mktemp("first-start")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SALAR_HOME", str(folder))
        histories()
    return folder


@pytest.fixture(autouse=True)
def home(request, tmp_path_factory, monkeypatch, first_start):
    """New for each test, but at one path, so that answers about the bundled rivers stay cached."""
    folder = shutil.copytree(first_start, tmp_path_factory.getbasetemp() / "home")
    # One that has just changed is read again at each use, and an old one is due for a backup.
    os.utime(folder / "salar.duckdb", (time.time() - 10,) * 2)
    monkeypatch.setenv("SALAR_HOME", str(folder))
    for name in ("EDITOR_PASSWORD", "VIEWER_PASSWORD", "EDITORS", "PRIVATE", "PROXY"):
        monkeypatch.delenv(f"SALAR_{name}", raising=False)
    if not request.node.get_closest_marker("backs_up"):
        monkeypatch.setattr(safety, "back_up_if_due", lambda *_arguments, **_more: None)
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


@pytest.fixture
def open_page(caplog, monkeypatch):
    follow = live.follow

    def run(name, previews=False, **query):
        """The previews of a drag cost a second a page, so they are made only on request."""
        monkeypatch.setattr(live, "follow", follow if previews else lambda *_sliders, **_how: None)
        app = AppTest.from_file(str(dashboard_root() / "app.py"), default_timeout=60)
        app.switch_page(f"pages/_{name}.py")
        app.query_params.update(query)
        app.run()
        assert not app.exception
        return app

    yield run
    assert [record.exc_info for record in caplog.get_records("call") if record.exc_info] == []
