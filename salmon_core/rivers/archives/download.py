"""Fetching the observatory's repository: the only request that Salar ever makes, and on demand."""

import http.client
import os
import time
import urllib.request
import zipfile
from collections.abc import Callable
from pathlib import Path

from salmon_core.common.errors import SalarError
from salmon_core.common.paths import atomic_path, state_folder
from salmon_core.language import _, whole
from salmon_core.rivers.reading.cells import limits

ARCHIVE_URL = "https://github.com/ORE-DiaPFC/Abondance/archive/HEAD.zip"
TIME_LIMIT_SECONDS = 1800.0
_SILENCE_SECONDS = 30.0


def archive_url() -> str:
    return os.environ.get("SALAR_ARCHIVE_URL") or ARCHIVE_URL


def archive_path() -> Path:
    return state_folder("downloads") / "ore-diapfc.zip"


def download_archive(
    target: Path, progress: Callable[[int, int | None], None], seconds: float = TIME_LIMIT_SECONDS
) -> None:
    """`progress` gets the bytes so far and the total, if known. A failure changes nothing."""
    url, deadline = archive_url(), time.monotonic() + seconds
    try:
        with atomic_path(target) as scratch:
            with (
                urllib.request.urlopen(url, timeout=min(seconds, _SILENCE_SECONDS)) as response,
                scratch.open("wb") as file,
            ):
                total = int(response.headers.get("Content-Length") or 0) or None
                while chunk := response.read1(limits.MEGABYTE):
                    file.write(chunk)
                    limits.check_size(url, max(file.tell(), total or 0), limits.ARCHIVE_BYTES)
                    if time.monotonic() > deadline:
                        raise TimeoutError(
                            _("it took more than {seconds} s", seconds=whole(seconds))
                        )
                    progress(file.tell(), total)
            if not zipfile.is_zipfile(scratch):
                raise ValueError(_("what arrived is not a whole zip file"))
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise SalarError(
            _(
                "The download from {url} failed: {reason}. Without internet access, fetch the "
                "file elsewhere and import it.",
                url=url,
                reason=getattr(error, "reason", error),
            )
        ) from error
