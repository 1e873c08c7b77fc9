"""Streamlit's command line, without its look-ups of this machine's address.

A request from a foreign origin makes Streamlit ask an outside service for the server's public
address, and no setting turns that off. `salar serve` runs this file.
"""

from streamlit import net_util
from streamlit.web.cli import main

if __name__ == "__main__":
    for look_up in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, look_up, lambda: None)
    main(prog_name="streamlit")
