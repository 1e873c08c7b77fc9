"""The compose file passes on every setting that the deployment page lists."""

import os
import re
import shutil
import subprocess

import pytest
import yaml

from salmon_core.common.paths import dashboard_root

ROOT = dashboard_root()
PAGE = (ROOT / "docs" / "deployment.md").read_text(encoding="utf-8")
FIRST_CELLS = " ".join(re.findall(r"^\| (.*?) \|", PAGE, re.MULTILINE))
SETTINGS = set(re.findall(r"`([A-Z]+_[A-Z_]+)", FIRST_CELLS))
FIXED_BY_THE_IMAGE = {"SALAR_HOME", "SALAR_COMPILE_CACHE"}


def test_the_page_lists_every_setting_that_the_code_names():
    sources = [*ROOT.glob("salmon_core/**/*.py"), *ROOT.glob("pages/**/*.py")]
    named = {x for path in sources for x in re.findall(r"SALAR_[A-Z_]+", path.read_text("utf-8"))}
    assert named - SETTINGS == FIXED_BY_THE_IMAGE


def test_the_compose_file_passes_on_every_setting():
    service = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]["salar"]
    passed = {name for name, value in service["environment"].items() if value is None}
    assert passed == SETTINGS >= {"SALAR_PRIVATE", "SALAR_EDITORS"}
    assert service["read_only"] and service["tmpfs"] == ["/tmp"]


def compose_command():
    for command in (["docker", "compose"], ["docker-compose"]):
        found = shutil.which(command[0])
        if found and not subprocess.run([*command, "version"], capture_output=True).returncode:
            return command
    pytest.skip("Docker Compose is not installed")


@pytest.mark.parametrize("place", ["shell", ".env"])
def test_compose_itself_gives_the_container_those_settings(place, tmp_path):
    shutil.copy(ROOT / "compose.yaml", tmp_path)
    chosen = {name: name.lower() for name in SETTINGS}
    shell = {name: value for name, value in os.environ.items() if name not in SETTINGS}
    if place == "shell":
        shell |= chosen
    else:
        (tmp_path / ".env").write_text("".join(f"{x}='{y}'\n" for x, y in chosen.items()))
    printed = subprocess.check_output([*compose_command(), "config"], cwd=tmp_path, env=shell)
    given = yaml.safe_load(printed)["services"]["salar"]["environment"]
    assert given == chosen | {"STREAMLIT_SERVER_BASE_URL_PATH": "salar"}
