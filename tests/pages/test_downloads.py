import pytest
import streamlit as st
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.testing.v1 import AppTest

from pages.shell import access
from pages.shell.access.policy import Role, Tickets
from pages.widgets import downloads
from salmon_core import api
from tests.waiting import eventually


@pytest.fixture
def buttons(monkeypatch):
    """What builds each file, by its name."""
    found = {}
    monkeypatch.setattr(
        st, "download_button", lambda _label, build, name, **_how: found.update({name: build})
    )
    return found


def test_no_two_rivers_or_languages_share_a_file_name(open_page, buttons, tmp_path):
    (path := tmp_path / "a.csv").write_text("year,adults\n2019,100\n2020,120")
    for river in ("Кола", "Тулома"):
        api.import_river(path, river)
    names = []
    for river, language in (("Scorff", "en"), ("Scorff", "fr"), ("Кола", "en"), ("Тулома", "en")):
        open_page("abundance", river=river, lang=language)
        names += buttons
        buttons.clear()
    open_page("river", river="Scorff")
    assert names == [
        f"salar-abundance-{x}.csv" for x in ("scorff-en", "scorff-fr", "кола-en", "тулома-en")
    ]
    assert {"salar-scorff-en.html", "salar-scorff-en.xlsx"} < set(buttons)


@pytest.mark.parametrize("way", ["password", "oidc"])
def test_the_role_is_checked_when_a_file_is_built(buttons, monkeypatch, way):
    def page():
        from pages.shell.access.policy import Role
        from pages.widgets.downloads import lazy_button

        lazy_button("For all", lambda: b"all", "all.csv", "all")
        lazy_button("For editors", lambda: b"editors", "editors.csv", "editors", Role.EDITOR)

    monkeypatch.setenv("SALAR_EDITORS", "a@example.org")
    monkeypatch.setattr(access, "_ended", set())
    claims = {"is_logged_in": True, "email": "a@example.org", "sub": "a", "iat": 1}
    shown = (access.tickets.issue(Role.EDITOR), {}) if way == "password" else ("", claims)
    monkeypatch.setattr(access, "visitor", lambda: access.Visitor(False, *shown))
    AppTest.from_function(page, default_timeout=60).run()
    assert buttons["editors-en.csv"]() == b"editors"
    access.Visitor(False, *shown).sign_out()  # in another tab
    assert buttons["all-en.csv"]() == b"all"
    monkeypatch.setenv("SALAR_PRIVATE", "1")
    for build in buttons.values():
        with pytest.raises(PermissionError):
            build()
    assert access.Visitor(False, "", claims | {"iat": 2}).role is Role.EDITOR  # signed in anew


def test_signing_out_as_an_editor_ends_the_same_browsers_sign_in_as_a_viewer():
    tickets = Tickets()
    viewer, stranger = tickets.issue(Role.VIEWER), tickets.issue(Role.VIEWER, "unknown")
    tickets.revoke("unknown")
    tickets.revoke(tickets.issue(Role.EDITOR, viewer))
    assert (tickets.role(viewer), tickets.role(stranger)) == (Role.NOBODY, Role.VIEWER)


def test_a_built_file_expires_on_an_idle_server(monkeypatch):
    class Runtime:
        media_file_mgr = files = MediaFileManager(MemoryMediaFileStorage("/media"))

    files = Runtime.files
    address = files.execute_deferred(files.add_deferred(lambda: b"1", "text/csv", "1"))
    identity = address.removeprefix("/media/").removesuffix(".csv")
    assert files.read_file(identity)
    monkeypatch.setattr(downloads, "FILE_SECONDS", 0.1)
    monkeypatch.setattr(downloads.runtime, "exists", lambda: True)
    monkeypatch.setattr(downloads.runtime, "get_instance", Runtime)
    downloads._expire_files()
    eventually(lambda: not files.read_file(identity))
