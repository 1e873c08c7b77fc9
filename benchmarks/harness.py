"""A real server and a real browser, for the benchmarks and the browser tests."""

import http.client
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

SALAR = (sys.executable, "-m", "salmon_core.cli")
CHART = ".js-plotly-plot .scatterlayer .trace"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    home: Path


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def running_server(
    home: Path,
    command: Sequence[str] = SALAR,
    environment: Mapping[str, str] | None = None,
    port: int | None = None,
) -> Iterator[Server]:
    port = port or free_port()
    home.mkdir(parents=True, exist_ok=True)
    with (home / "server.log").open("a") as log:
        process = subprocess.Popen(
            [*command, "serve", "--port", str(port)],
            cwd=home,
            env={**os.environ, "SALAR_HOME": str(home), **(environment or {})},
            stdout=log,
            stderr=log,
        )
    try:
        wait_for_port(port, process)
        yield Server(f"http://127.0.0.1:{port}", process.pid, home)
    finally:
        process.kill()
        process.wait()


@contextmanager
def running_worker() -> Iterator[int]:
    """`salar worker` on this process's home, once it is ready. Yields its process number."""
    with subprocess.Popen([*SALAR, "worker"], stderr=subprocess.PIPE, text=True) as process:
        try:
            if not any("Ready" in line for line in process.stderr or ()):
                raise RuntimeError("The worker did not start")
            yield process.pid
        finally:
            process.kill()


def wait_for_port(port: int, process: "subprocess.Popen[bytes]") -> None:
    deadline = time.monotonic() + 90
    while time.monotonic() < deadline and process.poll() is None:
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=5)
        with suppress(OSError):
            connection.request("GET", "/_stcore/health")
            if connection.getresponse().status < 500:
                return
        time.sleep(0.1)
    raise RuntimeError("The server did not start; see server.log in its home")


def find_chromium() -> str | None:
    names = (os.environ.get("SALAR_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def running_browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)


def settle(page: Page) -> None:
    """Wait until the page's script has finished."""
    page.wait_for_selector("[data-testid=stApp][data-test-script-state=notRunning] h2")


def grab(page: Page, label: str) -> tuple[float, float, float]:
    """Press on a live slider's thumb. Returns its track's left end and width, and its height."""
    page.wait_for_selector("body[data-live]", state="attached")
    thumb = page.get_by_role("slider", name=label).locator("xpath=../..")
    thumb.scroll_into_view_if_needed()
    knob, track = thumb.bounding_box(), thumb.locator("xpath=..").bounding_box()
    assert knob and track
    page.mouse.move(knob["x"] + knob["width"] / 2, height := knob["y"] + knob["height"] / 2)
    page.mouse.down()
    return track["x"], track["width"], height
