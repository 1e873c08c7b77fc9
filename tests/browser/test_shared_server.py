import os
import re
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from benchmarks.harness import free_port, running_server, settle, wait_for_port
from salmon_core import api
from salmon_core.common.paths import dashboard_root
from salmon_core.fitting.jobs import queue
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.store.rivers import load_river
from tests.browser.actions import answer, move, visit
from tests.browser.identity import running_provider
from tests.browser.test_data import upload
from tests.waiting import eventually

pytestmark = pytest.mark.browser


@contextmanager
def behind_nginx(server, folder):
    """With the configuration that we ship."""
    if not (nginx := shutil.which("nginx")):
        (pytest.fail if os.environ.get("SALAR_REQUIRE_BROWSER") else pytest.skip)("No nginx")
    port = free_port()
    site = (dashboard_root() / "deploy" / "nginx.conf").read_text()
    site = site.replace("listen 8080", f"listen 127.0.0.1:{port}").replace(
        "http://salar:8501", server.url
    )
    paths = "".join(
        f"{x}_temp_path {folder}/{x};" for x in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    main = f"daemon off; master_process off; pid {folder}/pid; events {{}}"
    (folder / "nginx.conf").write_text(f"{main} http {{ access_log off; {paths} {site} }}")
    process = subprocess.Popen([nginx, "-e", folder / "errors", "-c", folder / "nginx.conf"])
    try:
        wait_for_port(port, process)
        yield f"http://127.0.0.1:{port}/salar"
    finally:
        process.kill()
        process.wait()


@pytest.mark.lengthy
def test_under_a_sub_path_behind_nginx(page, home, tmp_path):
    environment = {"STREAMLIT_SERVER_BASE_URL_PATH": "salar", "SALAR_EDITOR_PASSWORD": "frayère"}
    with (
        running_server(home, environment=environment) as server,
        behind_nginx(server, tmp_path) as url,
    ):
        visit(page, f"{url}/scenarios?river=Allier")
        before, after = move(
            page, re.compile("Dam removal.*Poutès"), "End", answer(page), r"about ([\d,]+) adults"
        )
        assert after > before and page.url.startswith(f"{url}/scenarios?")
        with page.expect_download():
            page.get_by_role("button", name="The chart's data").first.click()

        visit(page, f"{url}/data?view=import", chart=False)
        expect(page.get_by_text("are for editors")).to_be_visible()
        page.get_by_text("Sign in to edit").click()
        page.get_by_role("textbox", name="Password").fill("frayère")
        page.keyboard.press("Enter")
        page.wait_for_function("document.cookie.includes('salar_sign_in')")
        visit(page, f"{url}/data?view=import", chart=False)  # a reload stays signed in
        upload(page, "Année;1HM;PHM\n2019;120;30")
        expect(page.get_by_text("Now choose its river")).to_be_visible()
        page.get_by_role("button", name="Sign out").click()
        expect(page.get_by_text("are for editors")).to_be_visible()
        visit(page, f"{url}/data?view=import", chart=False)
        expect(page.get_by_text("are for editors")).to_be_visible()


@pytest.mark.lengthy
def test_a_private_server_with_oidc(page, home):
    port = free_port()
    environment = {"SALAR_PRIVATE": "1", "SALAR_EDITORS": "editor@example.org"}
    with running_provider() as provider:
        (home / ".streamlit").mkdir()
        (home / ".streamlit" / "secrets.toml").write_text(provider.secrets(port))
        with running_server(home, environment=environment, port=port) as server:
            for email, may_edit in (("viewer@example.org", False), ("editor@example.org", True)):
                page.context.clear_cookies()
                provider.email = email
                visit(page, f"{server.url}/conservation_limit", chart=False)
                expect(page.locator("h2")).to_have_text("Sign in")
                page.get_by_role("button", name="organisation").click()
                expect(page.locator("h2")).to_contain_text("your salmon river")
                visit(page, f"{server.url}/conservation_limit")
                page.get_by_text("Adopt the fitted limit").click()
                adopt = page.get_by_role("button", name="Adopt", exact=True)
                expect(adopt).to_be_enabled(enabled=may_edit)
                settle(page)


@pytest.mark.lengthy
@pytest.mark.slow
def test_a_restarted_server_goes_on_with_its_queue(home):
    api.project("Allier", save_as="Kept")
    pairs = river_pairs(load_river("Nivelle"))
    jobs = [recruitment_job(pairs, RecruitmentModel(kappa_range=(0.1, top))) for top in (1, 3)]
    for job in jobs:
        queue.submit(job)
    with running_server(home):
        eventually(lambda: queue.status(jobs[0].key).attempts)
    assert queue.active_jobs()
    with running_server(home):
        eventually(lambda: not queue.active_jobs())
    assert all(stored_fit(job.key) for job in jobs) and api.scenarios("Allier")["scenarios"]
