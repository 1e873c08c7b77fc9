import os
import shutil

import pytest

from benchmarks.harness import find_chromium, running_browser, running_server


@pytest.fixture(scope="package")
def browser():
    if not find_chromium():
        stop = pytest.fail if os.environ.get("SALAR_REQUIRE_BROWSER") else pytest.skip
        stop("Chromium is not on the PATH; install it or set SALAR_CHROMIUM")
    with running_browser() as found:
        yield found


@pytest.fixture
def server(home, browser):
    """On the test's own data folder, for a test that writes."""
    with running_server(home) as started:
        yield started
    assert "Traceback" not in (home / "server.log").read_text()


@pytest.fixture(scope="package")
def _reading_server(browser, first_start, tmp_path_factory):
    with running_server(
        shutil.copytree(first_start, tmp_path_factory.mktemp("shared") / "home")
    ) as started:
        yield started


@pytest.fixture
def shared_server(_reading_server):
    """One for all the tests that store nothing."""
    log = _reading_server.home / "server.log"
    before = len(log.read_text())
    yield _reading_server
    assert "Traceback" not in log.read_text()[before:]


@pytest.fixture(scope="package")
def context(browser):
    """Shared, so that the browser keeps its compiled scripts."""
    return browser.new_context(viewport={"width": 1280, "height": 900}, locale="en-GB")


@pytest.fixture
def page(context):
    """Every browser test also checks that no request leaves this machine."""
    tab, urls = context.new_page(), []
    tab.set_default_timeout(60_000)
    tab.on("request", lambda request: urls.append(request.url))
    yield tab
    tab.close()
    context.clear_cookies()
    assert [
        url for url in urls if not url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:"))
    ] == []
