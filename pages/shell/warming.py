"""What the first visitor would wait for, done while the server and the browser start."""

import gc
import importlib
import logging
import threading

import plotly.graph_objects as go

from salmon_core.abundance.answer import with_surveys
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.rivers.store.rivers import all_rivers, example_rivers
from salmon_core.status.answer import river_status

_SUBJECTS = ("recruitment", "forecast", "season", "lifecycle", "decision", "ocean")
_warming = threading.Lock()


def start_warming() -> None:
    """Imports come first and on this thread, since two threads can deadlock on them."""
    for subject in _SUBJECTS:
        for part in ("wording", "figures"):
            importlib.import_module(f"salmon_core.{subject}.{part}")
    go.Figure([go.Scatter(), go.Heatmap(), go.Bar()]).to_json()  # Plotly loads at first use
    gc.freeze()  # or the collector would keep walking these modules, in the middle of answers
    threading.Thread(target=_warm, daemon=True).start()


def wait_for_warming() -> None:
    """A page that did the same work alongside would make both twice as slow."""
    with _warming:
        return


def _warm() -> None:
    with _warming:
        try:
            examples = example_rivers()
            for river in (with_surveys(x) for x in all_rivers() if x.name in examples):
                river_status(river, stored_only)
        except Exception as error:  # the page meets it again, and words it
            logging.getLogger("salar").info("Warming stopped: %r", error)
