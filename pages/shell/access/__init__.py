"""The visitor's role. It is worked out afresh at every check, so that a sign-out holds at once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from pages.shell.access.policy import Policy, Role, Tickets, is_local
from pages.widgets import text
from salmon_core.language import _

COOKIE = "salar_sign_in"
tickets = Tickets()
# OIDC sign-ins that were ended. Streamlit forgets the user only in the tab that signs out.
_ended: set[str] = set()


@dataclass(frozen=True)
class Visitor:
    """What a tab has shown of itself. Its role can be asked later, and from any thread."""

    is_local: bool
    ticket: str = field(repr=False)
    claims: Mapping[str, Any]  # of OIDC

    @property
    def role(self) -> Role:
        if self.is_local:
            return Role.EDITOR
        anyone = Role.NOBODY if Policy.from_environment().private else Role.VIEWER
        return max(self.signed_in_role, anyone)

    @property
    def signed_in_role(self) -> Role:
        return max(tickets.role(self.ticket), self.oidc_role)

    @property
    def oidc_role(self) -> Role:
        is_ended = self._sign_in in _ended
        return Role.NOBODY if is_ended else Policy.from_environment().role_of_user(self.claims)

    @property
    def name(self) -> str:
        """Empty unless a provider of sign-in vouches for it."""
        return str(self.claims.get("email") or "") if self.oidc_role else ""

    def sign_out(self) -> None:
        tickets.revoke(self.ticket)
        if "iat" in self.claims:  # without its time, the next sign-in could not be told from it
            _ended.add(self._sign_in)

    @property
    def _sign_in(self) -> str:
        return repr([self.claims.get(name) for name in ("iss", "sub", "iat", "nonce")])


def visitor() -> Visitor:
    return Visitor(is_open(), ticket(), st.user.to_dict())


def role() -> Role:
    return visitor().role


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
