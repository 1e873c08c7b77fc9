"""Who may do what, as the administrator set it. Nothing here knows of Streamlit."""

import hmac
import ipaddress
import os
import secrets
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any
from urllib.parse import urlsplit

SIGN_IN_SECONDS = 12 * 3600
_FORWARDING = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip")


class Role(IntEnum):
    NOBODY = 0
    VIEWER = 1
    EDITOR = 2


@dataclass(frozen=True)
class Policy:
    editor_password: str = field(repr=False)
    viewer_password: str = field(repr=False)
    editors: frozenset[str]  # e-mail addresses, for OIDC
    private: bool
    proxied: bool

    @classmethod
    def from_environment(cls) -> "Policy":
        editor, viewer, editors, private, proxy = (
            os.environ.get(f"SALAR_{name}", "")
            for name in ("EDITOR_PASSWORD", "VIEWER_PASSWORD", "EDITORS", "PRIVATE", "PROXY")
        )
        listed = frozenset(editors.lower().replace(",", " ").split())
        return cls(editor, viewer, listed, _is_on(private) or bool(viewer), _is_on(proxy))

    @property
    def has_password(self) -> bool:
        return bool(self.editor_password or self.viewer_password)

    @property
    def for_sharing(self) -> bool:
        return self.proxied or self.private or self.has_password or bool(self.editors)

    def role_of_password(self, given: str) -> Role:
        for role, password in (
            (Role.EDITOR, self.editor_password),
            (Role.VIEWER, self.viewer_password),
        ):
            if password and hmac.compare_digest(given.encode(), password.encode()):
                return role
        return Role.NOBODY

    def role_of_user(self, claims: Mapping[str, Any]) -> Role:
        if not claims.get("is_logged_in"):
            return Role.NOBODY
        # Some providers never send `email_verified`; none sends false for an address it vouches
        # for.
        verified = str(claims.get("email_verified")).lower() != "false"
        return (
            Role.EDITOR
            if verified and str(claims.get("email")).lower() in self.editors
            else Role.VIEWER
        )


def is_local(listening: str | None, client: str | None, headers: Mapping[str, str]) -> bool:
    """Whether a request is from this machine's own user, and not passed on by a proxy."""
    headers = {name.lower(): value for name, value in headers.items()}
    try:
        named = [
            urlsplit(f"//{headers.get('host', '')}").hostname,
            urlsplit(headers.get("origin", "")).hostname,
        ]
    except ValueError:
        return False
    forwarded = any(name in headers for name in _FORWARDING)
    return not forwarded and all(map(_is_loopback, filter(None, [listening, client, *named])))


class Tickets:
    """Password sign-ins. They live in memory, so a restart signs everyone out."""

    def __init__(self) -> None:
        self._issued: dict[str, tuple[Role, float, str]] = {}  # with the browser's first ticket

    def issue(self, role: Role, held: str = "") -> str:
        """A viewer who becomes an editor has `held` a ticket, which other tabs may still use."""
        for old in [ticket for ticket in list(self._issued) if not self.role(ticket)]:
            self._issued.pop(old, None)
        ticket = secrets.token_urlsafe(32)
        self._issued[ticket] = role, time.monotonic() + SIGN_IN_SECONDS, self._first(held) or ticket
        return ticket

    def role(self, ticket: str) -> Role:
        role, expiry, _first = self._issued.get(ticket, (Role.NOBODY, 0.0, ""))
        return role if time.monotonic() < expiry else Role.NOBODY

    def revoke(self, ticket: str) -> None:
        """With the other tickets of its browser."""
        first = self._first(ticket)
        for other in [other for other in list(self._issued) if self._first(other) == first]:
            self._issued.pop(other, None)

    def _first(self, ticket: str) -> str:
        return self._issued.get(ticket, (Role.NOBODY, 0.0, ""))[2]


class Throttle:
    """Doubles the wait after each wrong password, for one address and, more gently, for all."""

    _ONE, _ALL = (3, 300.0), (30, 10.0)  # free failures, and the longest wait in seconds
    _MEMORY = 900.0

    def __init__(self) -> None:
        self.lock = threading.Lock()  # held from `wait` to `fail`, or tabs could guess at once
        self._failures: dict[str | None, tuple[int, float]] = {}

    def wait(self, address: str, now: float) -> float:
        waits = [0.0]
        for key, (free, longest) in ((address, self._ONE), (None, self._ALL)):
            count, last = self._failures.get(key, (0, 0.0))
            if count >= free:
                waits.append(last + min(2.0 ** min(count - free + 1, 10), longest) - now)
        return max(waits)

    def fail(self, address: str, now: float) -> None:
        self._failures = {
            key: found for key, found in self._failures.items() if now - found[1] < self._MEMORY
        }
        for key in (address, None):
            self._failures[key] = self._failures.get(key, (0, 0.0))[0] + 1, now


def _is_on(value: str) -> bool:
    return value.strip().lower() not in ("", "0", "false", "no", "off")


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
