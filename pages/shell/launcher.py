"""Streamlit's command line, as `salar serve` runs it."""

import sys

from streamlit import net_util
from streamlit.web.cli import main

from salmon_core.common.paths import dashboard_root
from salmon_core.fitting.jobs.service import resume_jobs

if __name__ == "__main__":
    # A request from a foreign origin makes Streamlit ask an outside service for the server's
    # public address, and no setting turns that off.
    for look_up in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, look_up, lambda: None)
    resume_jobs()
    sys.path.insert(0, str(dashboard_root()))  # as Streamlit will, for `pages`
    from pages.shell.warming import start_warming

    start_warming()
    main(prog_name="streamlit")
