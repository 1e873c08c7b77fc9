"""Signing in and out."""

import json
import logging
import math
import time

import streamlit as st

from pages.shell import access
from pages.shell.access.policy import SIGN_IN_SECONDS, Policy, Role, Throttle
from pages.widgets import text
from salmon_core.language import _

throttle = Throttle()


def sidebar_panel() -> None:
    if access.is_open() or access.role() is Role.NOBODY:
        return
    if access.may_edit():
        text.caption(_("Signed in as an editor."))
    elif Policy.from_environment().has_password or access.has_oidc():
        with st.expander(_("Sign in to edit"), icon=":material/lock:"):
            _ways_in()
    else:
        text.caption(access.refusal())
    if access.visitor().signed_in_role:
        _sign_out_button()
    if ticket := st.session_state.get("ticket"):
        _set_cookie(ticket)


def closed_door() -> None:
    text.heading(_("Sign in"))
    if Policy.from_environment().has_password or access.has_oidc():
        with st.container(width=420):
            _ways_in()
    else:
        st.info(_("This server is private, and its administrator has set no way to sign in."))


def _ways_in() -> None:
    if (
        access.has_oidc()
        and not access.visitor().oidc_role
        and st.button(_("Use my organisation's account"), key="oidc")
    ):
        st.login()
    if Policy.from_environment().has_password:
        with st.form("sign_in", clear_on_submit=True, border=False):
            password = st.text_input(
                _("Password"), type="password", key="password", autocomplete="current-password"
            )
            if st.form_submit_button(_("Sign in"), key="submit_password"):
                _try_password(password)


def _try_password(password: str) -> None:
    address = access.client_address()
    with throttle.lock:
        if (wait := throttle.wait(address, time.monotonic())) > 0:
            st.error(
                _("Too many wrong passwords. Try again in {seconds} s.", seconds=math.ceil(wait))
            )
            return
        if not (role := Policy.from_environment().role_of_password(password)):
            throttle.fail(address, time.monotonic())
            logging.getLogger("salar").warning("Wrong password from %s", address or "loopback")
            st.error(_("Wrong password."))
            return
    st.session_state["ticket"] = access.tickets.issue(role, access.ticket())
    st.rerun()


def _sign_out_button() -> None:
    if st.button(_("Sign out"), key="sign_out", icon=":material/logout:"):
        access.visitor().sign_out()
        st.session_state.pop("ticket", None)
        if st.user.get("is_logged_in"):
            st.logout()
            st.stop()
        st.rerun()


def _set_cookie(ticket: str) -> None:
    """So that a reload or a pasted link stays signed in. The server cannot set cookies."""
    path = "/" + st.get_option("server.baseUrlPath").strip("/")
    cookie = json.dumps(
        f"{access.COOKIE}={ticket}; Path={path}; Max-Age={SIGN_IN_SECONDS}; SameSite=Lax"
    )
    secure = "(location.protocol === 'https:' ? '; Secure' : '')"
    st.html(f"<script>document.cookie = {cookie} + {secure}</script>", unsafe_allow_javascript=True)
