"""Installing as a user would, into new environments. These download the dependencies."""

import json
import os
import subprocess
import sys

import pytest

from benchmarks.harness import CHART, running_browser, running_server
from salmon_core.common.paths import dashboard_root

pytestmark = pytest.mark.install


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_commands_and_dashboard_from_an_empty_folder(source, tmp_path):
    root, environment, empty = dashboard_root(), tmp_path / "environment", tmp_path / "empty"
    requirement = f"salar @ git+{root.as_uri()}"
    if source == "wheel":
        subprocess.run([sys.executable, "-m", "build", "-o", tmp_path, root], check=True)
        requirement = str(next(tmp_path.glob("*.whl")))
    uv = [sys.executable, "-m", "uv", "--native-tls"]
    subprocess.run([*uv, "venv", "--python", sys.executable, environment], check=True)
    subprocess.run([*uv, "pip", "install", "--python", environment, requirement], check=True)
    empty.mkdir()
    salar = str(environment / "bin" / "salar")
    fresh = {"SALAR_HOME": str(empty), "PYTHONPATH": "", "NUMBA_CACHE_DIR": str(tmp_path / "numba")}

    def run(*arguments):
        command = [salar, *arguments, "--json"]
        return json.loads(subprocess.check_output(command, cwd=empty, env={**os.environ, **fresh}))

    assert len(run("rivers")["rivers"]) == 5
    assert "adultes" in run("abundance", "oir", "--lang", "fr")["answer"]
    assert run("limit", "nivelle", "--refit")["converged"]
    assert len(run("project", "allier")["years"]) == 20
    with running_server(empty, [salar], fresh) as server, running_browser() as browser:
        page = browser.new_page()
        page.goto(f"{server.url}/stock_recruitment?kappa_high=1")  # needs the worker
        page.wait_for_selector(CHART, state="attached")
        page.wait_for_selector(".st-key-answer", timeout=180_000)
