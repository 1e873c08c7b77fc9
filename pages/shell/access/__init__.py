"""The visitor's role. It is worked out afresh at every check, so that a sign-out holds at once."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from pages.shell.access.policy import Policy, Role, Tickets, is_local
from pages.widgets import text
from salmon_core.language import _

COOKIE = "salar_sign_in"
tickets = Tickets()


def role() -> Role:
    if is_open():
        return Role.EDITOR
    return max(signed_in_role(), Role.NOBODY if Policy.from_environment().private else Role.VIEWER)


def signed_in_role() -> Role:
    return max(tickets.role(ticket()), Policy.from_environment().role_of_user(st.user.to_dict()))


def is_open() -> bool:
    if Policy.from_environment().for_sharing or st.get_option("server.baseUrlPath").strip("/"):
        return False
    return is_local(st.get_option("server.address"), client_address(), st.context.headers.to_dict())


def may_edit() -> bool:
    return role() is Role.EDITOR


def editor_button(
    label: str, widget: Any = st.button, disabled: bool = False, **details: Any
) -> bool:
    """Every write starts here. A browser can be made to click a disabled button: check again."""
    allowed = may_edit()
    hint = details.pop("help", None) if allowed else refusal()
    return (
        bool(widget(label, disabled=disabled or not allowed, **{**details, "help": hint}))
        and allowed
        and not disabled
    )


def offer_editing() -> bool:
    """Whether the visitor may edit; if not, say why."""
    if not (allowed := may_edit()):
        st.info(text.plain(refusal()), icon=":material/lock:")
    return allowed


def refusal() -> str:
    policy = Policy.from_environment()
    if policy.editor_password or policy.editors:
        return _("Storing, deleting and long fits are for editors. Sign in from the side bar.")
    return _("This server is read-only: its administrator has named no editor.")


def ticket() -> str:
    return str(st.session_state.get("ticket") or st.context.cookies.get(COOKIE, ""))


def client_address() -> str:
    """Empty on loopback."""
    address = st.context.ip_address
    return address if isinstance(address, str) else ""


def has_oidc() -> bool:
    return st.secrets.load_if_toml_exists() and isinstance(st.secrets.get("auth"), Mapping)
