"""Starting Streamlit on the dashboard."""

import gc
import os
import re
import socket
import sys
from argparse import Namespace
from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlsplit

from salmon_core.common.errors import InputError, SalarError
from salmon_core.common.paths import dashboard_root
from salmon_core.fitting.jobs.time_limit import smallest_allowance
from salmon_core.language import _

# As environment defaults, so that an operator's own STREAMLIT_* variables win.
_DEFAULTS = {
    "STREAMLIT_SERVER_HEADLESS": "true",
    "STREAMLIT_SERVER_FILE_WATCHER_TYPE": "none",
    "STREAMLIT_SERVER_MAX_UPLOAD_SIZE": "100",
    "STREAMLIT_CLIENT_SHOW_ERROR_DETAILS": "none",
    "STREAMLIT_CLIENT_SHOW_ERROR_LINKS": "false",
    "STREAMLIT_CLIENT_TOOLBAR_MODE": "viewer",
    "STREAMLIT_RUNNER_MAGIC_ENABLED": "false",
    "STREAMLIT_RUNNER_POST_SCRIPT_GC": "false",
    "STREAMLIT_THEME_LIGHT_PRIMARY_COLOR": "#00669F",
    "STREAMLIT_THEME_DARK_PRIMARY_COLOR": "#3D9BD6",
}
_ALLOWED_HOSTS = "STREAMLIT_SERVER_ALLOWED_HOSTS"


def serve(options: Namespace) -> None:
    _check_address(options.host, options.port)
    smallest_allowance()  # a wrong setting stops the start, not each fit
    chosen = {"SALAR_PROXY": "1"} if options.proxy else {}
    if options.base_path:
        chosen["STREAMLIT_SERVER_BASE_URL_PATH"] = options.base_path.strip("/")
    if hosts := os.environ.get(_ALLOWED_HOSTS, "").strip():
        chosen[_ALLOWED_HOSTS] = " ".join(host_names(hosts))
    wildcard = options.host in ("0.0.0.0", "::")
    defaults = {
        **_DEFAULTS,
        "STREAMLIT_BROWSER_SERVER_ADDRESS": "localhost" if wildcard else options.host,
    }
    command = [
        *(sys.executable, "-P", str(dashboard_root() / "pages" / "shell" / "launcher.py")),
        *("run", str(dashboard_root() / "app.py")),
        f"--server.address={options.host}",
        f"--server.port={options.port}",
        "--browser.gatherUsageStats=false",
    ]
    os.execve(sys.executable, command, {**defaults, **os.environ, **chosen})


def host_names(listed: str) -> list[str]:
    """Streamlit splits on spaces alone, and a name that never matches locks everyone out."""
    parts = re.findall(r"[^\s,;'\"]+", re.sub(r"^\[(?=[^:]*$|\s*['\"])(.*)\]$", r"\1", listed))
    names = [_host_name(part) for part in parts]
    if not (names and all(names)):
        raise InputError(
            _("{setting} must list host names, such as salar.example.org.", setting=_ALLOWED_HOSTS)
        )
    return names


def _host_name(address: str) -> str:
    """Without a scheme, a port or a path."""
    with suppress(ValueError):
        return str(ip_address(address))
    try:
        return urlsplit(address if "//" in address else f"//{address}").hostname or ""
    except ValueError:
        return ""


def worker(options: Namespace) -> None:
    from salmon_core.fitting.jobs.worker import serve_queue

    gc.set_threshold(700, 10, 10)  # the usual pace, for a process that stays
    if not serve_queue(warm=True):
        raise SalarError(_("A worker is already running for this data folder."))


def _check_address(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except (OSError, OverflowError) as error:
        raise InputError(
            _(
                "Cannot listen on {host}, port {port}: {reason}. Choose another --host or --port.",
                host=host,
                port=port,
                reason=error,
            )
        ) from error
