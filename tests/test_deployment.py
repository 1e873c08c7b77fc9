"""The compose file passes on every setting that the deployment page lists, and the proxy works."""

import os
import re
import shutil
import socket
import subprocess
import threading
import tomllib
from contextlib import ExitStack, contextmanager, suppress
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, HTTPServer
from importlib.metadata import metadata

import pytest
import yaml
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.harness import free_port, running_server, wait_for_port
from salmon_core.cli.main import main
from salmon_core.common.paths import dashboard_root
from tests.waiting import eventually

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


def test_the_declared_pythons_are_those_that_pytensor_takes():
    ours = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["requires-python"]
    assert set(ours.split(",")) == set(metadata("pytensor")["Requires-Python"].split(","))
    assert "3.11 to 3.14" in (ROOT / "README.md").read_text() and ours == ">=3.11,<3.15"


@pytest.mark.parametrize(
    ("listed", "passed"),
    [
        ("a.example,b.example", "a.example b.example"),
        ("a.example, *.b.example;localhost", "a.example *.b.example localhost"),
        ("['a.example', 'b.example']", "a.example b.example"),
        ("https://a.example:8080/salar/ [::1]:8080 ::1", "a.example ::1 ::1"),
        (",", None),
    ],
)
def test_allowed_hosts_reach_streamlit_as_it_reads_them(listed, passed, monkeypatch):
    given = {}
    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", listed)
    monkeypatch.setattr(os, "execve", lambda _program, _command, variables: given.update(variables))
    assert main(["serve", "--port", str(free_port())]) == (0 if passed else 2)
    assert given.get("STREAMLIT_SERVER_ALLOWED_HOSTS") == passed


@pytest.mark.lengthy
def test_a_server_lets_in_the_hosts_of_a_list_with_commas(home):
    def opens(host):
        with socket.create_connection(("127.0.0.1", port)) as link, suppress(InvalidStatus):
            url = f"ws://{host}/_stcore/stream"
            with connect(url, sock=link, subprotocols=["streamlit"]):
                return True
        return False

    port, hosts = free_port(), {"STREAMLIT_SERVER_ALLOWED_HOSTS": "a.example,b.example"}
    with running_server(home, environment=hosts, port=port):
        assert [opens(f"{name}.example") for name in "abc"] == [True, True, False]


@contextmanager
def container(address, port):
    """Stands for Salar, and answers with its own address and the path that was asked for."""

    class Answer(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(f"{address}{self.path}".encode())

    with HTTPServer((address, port), Answer) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield
        server.shutdown()


@contextmanager
def name_server(addresses):
    """Stands for Docker's, and gives every name the last of `addresses`, for ten minutes."""

    def answer():
        with suppress(OSError):
            while True:
                query, asker = listener.recvfrom(512)
                record = b"\xc0\x0c\0\1\0\1\0\0\2\x58\0\4" + socket.inet_aton(addresses[-1])
                listener.sendto(
                    query[:2] + b"\x81\x80\0\1\0\1\0\0\0\0" + query[12:] + record, asker
                )

    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        threading.Thread(target=answer, daemon=True).start()
        yield listener.getsockname()[1]


def test_the_proxy_follows_salar_to_a_new_address(tmp_path):
    if not (nginx := shutil.which("nginx")):
        pytest.skip("nginx is not installed")
    addresses, inner, outer = ["127.0.0.1"], free_port(), free_port()

    def fetch():
        (link := HTTPConnection("127.0.0.1", outer, timeout=10)).request(
            "GET", "/salar/x?river=Oir"
        )
        return link.getresponse().read().decode()

    with ExitStack() as stack:
        site = (ROOT / "deploy" / "nginx.conf").read_text()
        for shipped, ours in (
            ("listen 8080", f"listen 127.0.0.1:{outer}"),
            (
                "resolver 127.0.0.11",
                f"resolver 127.0.0.1:{stack.enter_context(name_server(addresses))}",
            ),
            ("salar:8501", f"salar:{inner}"),
        ):
            assert shipped in site
            site = site.replace(shipped, ours)
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        paths = "".join(f"{kind}_temp_path {tmp_path}/{kind};" for kind in kinds)
        (file := tmp_path / "nginx.conf").write_text(
            f"daemon off; master_process off; pid {tmp_path}/pid; events {{}} "
            f"http {{ access_log off; {paths} {site} }}"
        )
        proxy = stack.enter_context(
            subprocess.Popen([nginx, "-e", tmp_path / "errors", "-c", file])
        )
        stack.callback(proxy.kill)
        wait_for_port(outer, proxy)
        with container("127.0.0.1", inner):
            assert fetch() == "127.0.0.1/salar/x?river=Oir"
        addresses.append("127.0.0.2")
        with container("127.0.0.2", inner):
            eventually(lambda: fetch() == "127.0.0.2/salar/x?river=Oir")
