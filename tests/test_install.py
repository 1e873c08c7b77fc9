"""Installing as a user would, into new environments. These download the dependencies."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from benchmarks.harness import CHART, running_browser, running_server
from salmon_core.common.paths import dashboard_root

pytestmark = pytest.mark.install


def pythons():
    """One interpreter of each version from 3.11 to 3.14: on the PATH, of pyenv, or this one."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *sorted(pyenv.glob("versions/*/bin"))]
    found = {
        path.name: path
        for folder in folders
        for path in folder.glob("python3.*")
        if folder != pyenv / "shims"  # a shim exists whether or not its version is selected
        and re.fullmatch(r"python3\.\d+", path.name)
        and 11 <= int(path.suffix[1:]) <= 14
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

    assert len(run("rivers")["rivers"]) == 7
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


# All that the replay keeps of our environment: the way to the package index.
NETWORK = (
    "PIP_INDEX_URL", "PIP_CERT", "SSL_CERT_FILE", "REQUESTS_CA_BUNDLE",
    "https_proxy", "HTTPS_PROXY",
)  # fmt: skip
BASE_IMAGE_PIP = "pip==24.0"  # as Python 3.11 ships it. Its build subprocess keeps a cache
IMAGE_PATH = re.compile(r"(?<![\w/.])/(?=(?:src|data|tmp|home)\b)")


class Image:
    """The Dockerfile's steps, run by its own two user numbers, with its folders under `root`."""

    def __init__(self, root, python):
        self.root, self.folder, self.user = root, root, 0
        text = (dashboard_root() / "Dockerfile").read_text().replace("\\\n", " ")
        self.uid = int(re.search(r"useradd .*--uid (\d+) salar", text)[1])
        lines = (IMAGE_PATH.sub(f"{root}/", x) for x in text.splitlines() if x[:1].isupper())
        self.steps = [line.split(" ", 1) for line in lines]
        for name, mode in (("tmp", 0o1777), ("root", 0o700), ("home", 0o755)):
            (root / name).mkdir()
            (root / name).chmod(mode)
        subprocess.run([python, "-m", "venv", "--without-pip", root / "usr"], check=True)
        pip = [sys.executable, "-m", "pip", "--python", root / "usr/bin/python"]
        subprocess.run([*pip, "install", "--quiet", BASE_IMAGE_PIP], check=True)
        # The user has a number and a home, but no line in this system's own list of users.
        useradd = f"#!/bin/sh\ninstall -d -o {self.uid} -g {self.uid} {root}/home/salar\n"
        (root / "usr/bin/useradd").write_text(useradd)
        (root / "usr/bin/useradd").chmod(0o755)
        self.environment = {name: os.environ[name] for name in NETWORK if name in os.environ} | {
            "PATH": f"{root}/usr/bin:/usr/bin:/bin",
            "HOME": f"{root}/root",
            "TMPDIR": f"{root}/tmp",
            "PIP_CONFIG_FILE": os.devnull,
        }

    def build(self):
        for word, rest in self.steps:
            if word == "ENV":
                self.environment |= dict(pair.split("=", 1) for pair in shlex.split(rest))
            elif word == "WORKDIR":
                self.folder = Path(rest)
                self.folder.mkdir(exist_ok=True)
            elif word == "COPY":
                self.copy(rest.split()[0])
            elif word == "USER":
                self.user, self.environment["HOME"] = self.uid, f"{self.root}/home/{rest}"
            elif word == "RUN":
                self.run("sh", "-c", re.sub(r"(-[og]) salar", rf"\1 {self.uid}", rest))
            else:
                assert word in ("FROM", "VOLUME", "EXPOSE", "HEALTHCHECK", "CMD")

    def copy(self, source):
        sent = re.findall(r"^!(.*)", (dashboard_root() / ".dockerignore").read_text(), re.MULTILINE)
        for name in sent if source == "." else [source]:
            if (path := dashboard_root() / name).is_dir():
                shutil.copytree(path, self.folder / name, ignore=lambda *_: ["__pycache__"])
            else:
                shutil.copy(path, self.folder)

    def run(self, *command):
        done = subprocess.run(
            command, cwd=self.folder, env=self.environment, capture_output=True, text=True,
            user=self.user, group=self.user, extra_groups=[], umask=0o022,
        )  # fmt: skip
        assert done.returncode == 0, f"{command}\n{done.stderr[-3000:]}"
        return done.stdout


@pytest.fixture
def image():
    if os.geteuid():
        pytest.skip("Only root can play the Dockerfile's two users")
    version = re.search(r"FROM python:(\d\.\d+)", (dashboard_root() / "Dockerfile").read_text())[1]
    found = (Path(folder, f"python{version}").resolve() for folder in os.get_exec_path())
    public = (x for x in found if x.exists() and all(p.stat().st_mode & 1 for p in x.parents))
    if not (python := next(public, None)):
        pytest.skip(f"No Python {version} that every user may run")
    with tempfile.TemporaryDirectory(prefix="salar-image-") as folder:  # pytest's own are private
        Path(folder).chmod(0o755)
        yield Image(Path(folder), python)


def test_the_dockerfile_builds_and_its_user_can_fit_and_serve(image):
    image.build()
    assert image.user and not list((image.root / "tmp").iterdir())
    assert list((image.root / "home/salar/compiled").rglob("kernel.*.nbc"))
    assert json.loads(image.run("salar", "limit", "Bresle", "--refit", "--json"))["converged"]
    assert (image.root / "data/salar.duckdb").stat().st_uid == image.uid
    (check,) = (
        json.loads(x.partition("CMD")[2]) for word, x in image.steps if word == "HEALTHCHECK"
    )
    become = ["setpriv", f"--reuid={image.uid}", f"--regid={image.uid}", "--clear-groups"]
    salar = [*become, "env", "-i", *map("=".join, image.environment.items()), "salar"]
    with running_server(image.root / "data", salar) as server:
        image.run(*(part.replace("http://127.0.0.1:8501", server.url) for part in check))
