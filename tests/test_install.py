"""Installing as a user would, into new environments. These download the dependencies."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.harness import CHART, running_browser, running_server
from salmon_core.common.paths import dashboard_root

pytestmark = pytest.mark.install


def pythons():
    """One interpreter of each version from 3.11 up: on the PATH, of pyenv, or this one."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *sorted(pyenv.glob("versions/*/bin"))]
    found = {
        path.name: path
        for folder in folders
        for path in folder.glob("python3.*")
        if folder != pyenv / "shims"  # a shim exists whether or not its version is selected
        and re.fullmatch(r"python3\.\d+", path.name)
        and int(path.suffix[1:]) >= 11
    }
    found[f"python3.{sys.version_info.minor}"] = Path(sys.executable)
    return [pytest.param(path, id=name) for name, path in sorted(found.items())]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, "-m", "build", "-o", folder, dashboard_root()], check=True)
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.parametrize("python", pythons())
def test_commands_and_dashboard_from_an_empty_folder(python, source, wheel, tmp_path):
    """Without the lock file. The wheel goes in with pip and the git URL with uv: both choose."""
    environment, empty = tmp_path / "environment", tmp_path / "empty"
    subprocess.run([python, "-m", "venv", environment], check=True)
    install = [environment / "bin" / "pip", "install", "--quiet", "--no-compile", wheel]
    if source == "git":
        uv = [sys.executable, "-m", "uv", "--native-tls", "pip", "install", "--python", environment]
        install = [*uv, f"salar @ git+{dashboard_root().as_uri()}"]
    subprocess.run(install, check=True)
    empty.mkdir()
    salar = str(environment / "bin" / "salar")
    fresh = {"SALAR_HOME": str(empty), "PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": ""}
    fresh |= dict.fromkeys(("SALAR_COMPILE_CACHE", "NUMBA_CACHE_DIR", "PYTENSOR_FLAGS"), "")

    def run(*arguments):
        command, variables = [salar, *arguments, "--json"], {**os.environ, **fresh}
        done = subprocess.run(command, cwd=empty, env=variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        assert "fast sampler" not in done.stderr  # the notice that it fell back on compiling
        return json.loads(done.stdout)

    assert len(run("rivers")["rivers"]) == 6
    assert "adultes" in run("abundance", "oir", "--lang", "fr")["answer"]
    bundled, refitted = run("limit", "nivelle"), run("limit", "nivelle", "--refit")
    assert refitted["converged"] and list(empty.glob("fits/*.nc"))
    assert refitted["conservation_limit"] == pytest.approx(bundled["conservation_limit"], rel=0.1)
    assert len(run("project", "allier")["years"]) == 20
    with running_server(empty, [salar], fresh) as server, running_browser() as browser:
        page = browser.new_page()
        page.goto(f"{server.url}/stock_recruitment?kappa_high=1")  # needs the worker
        page.wait_for_selector(CHART, state="attached")
        page.wait_for_selector(".st-key-answer", timeout=180_000)
