"""Where Salar keeps its state and finds what it ships with."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parents[1]


def home() -> Path:
    """The folder that holds all state."""
    chosen = os.environ.get("SALAR_HOME")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("salar", False)


def state_folder(name: str = "") -> Path:
    folder = home() / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def dashboard_root() -> Path:
    """The folder of `app.py`, `pages/` and `data/`: inside a wheel, or the checkout itself."""
    packaged = _PACKAGE / "_dashboard"
    return packaged if packaged.is_dir() else _PACKAGE.parent


def bundled_data() -> Path:
    return dashboard_root() / "data"


@contextmanager
def atomic_path(target: Path) -> Iterator[Path]:
    """Yield a scratch path that becomes `target` only if the block completes."""
    scratch = target.with_name(f".{target.name}.{secrets.token_hex(4)}.tmp")
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)
