import pytest

from pages.shell.access import sign_in
from pages.shell.access.policy import Policy, Role, Throttle, is_local
from pages.shell.navigation import PAGES
from salmon_core import api
from salmon_core.fitting.jobs import queue, service
from salmon_core.lifecycle.saved.records import list_scenarios
from salmon_core.rivers.store.rivers import load_river

LOCAL = {"Host": "localhost:8501", "Origin": "http://127.0.0.1:8501"}


@pytest.fixture(autouse=True)
def server(monkeypatch):
    monkeypatch.setattr(sign_in, "throttle", Throttle())
    monkeypatch.setattr(service, "ensure_worker", lambda: None)


def enter(app, password):
    app.text_input(key="password").set_value(password)
    return app.button(key="submit_password").click().run()


def force_click(app, key):
    """As a browser could, whether or not the button is disabled."""
    button = app.button(key=key)
    button.proto.disabled = False
    return button.click().run()


@pytest.mark.parametrize(
    ("listening", "client", "headers", "expected"),
    [
        ("127.0.0.1", "", LOCAL, True),
        ("::1", "", {"Host": "[::1]:8501"}, True),
        (None, "", LOCAL, True),
        (None, "192.0.2.7", LOCAL, False),
        ("0.0.0.0", "", LOCAL, False),
        ("127.0.0.1", "", {**LOCAL, "X-Forwarded-For": "127.0.0.1"}, False),
        ("127.0.0.1", "", {**LOCAL, "Host": "salar.example"}, False),
        ("127.0.0.1", "", {**LOCAL, "Origin": "https://salar.example"}, False),
        ("127.0.0.1", "", {"Host": "["}, False),
    ],
)
def test_only_this_machines_own_user_is_local(listening, client, headers, expected):
    assert is_local(listening, client, headers) is expected


@pytest.mark.parametrize(
    ("claims", "role"),
    [
        (
            {"is_logged_in": True, "email": "Editor@example.org", "email_verified": True},
            Role.EDITOR,
        ),
        (
            {"is_logged_in": True, "email": "editor@example.org", "email_verified": False},
            Role.VIEWER,
        ),
        ({"is_logged_in": True, "email": "other@example.org"}, Role.VIEWER),
        ({"is_logged_in": True}, Role.VIEWER),
        ({"email": "editor@example.org"}, Role.NOBODY),
    ],
)
def test_editors_by_oidc(monkeypatch, claims, role):
    monkeypatch.setenv("SALAR_EDITORS", "second@example.org, editor@example.org")
    assert Policy.from_environment().role_of_user(claims) is role
    assert Policy.from_environment().role_of_password("") is Role.NOBODY


def test_waits_double_and_many_addresses_are_slowed_together():
    throttle, waits = Throttle(), []
    for _failure in range(12):
        throttle.fail("a", 0)
        waits.append(throttle.wait("a", 0))
    assert waits == [0, 0, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300]
    assert throttle.wait("b", 0) == throttle.wait("a", 300) == 0
    for address in range(30):
        throttle.fail(str(address), 0)
    assert throttle.wait("b", 0) == 10


def test_a_visitor_explores_but_no_forced_click_writes(open_page, monkeypatch):
    api.project("Allier", save_as="Today")
    (saved,) = list_scenarios("Allier")
    monkeypatch.setenv("SALAR_PROXY", "1")
    assert force_click(open_page("conservation_limit"), "adopt").get("plotly_chart")
    force_click(open_page("scenarios", river="Allier", view="saved"), f"duplicate_{saved.id}")
    app = open_page("conservation_limit", view="many", scope="full")
    force_click(app, next(x.key for x in app.button if x.key.startswith("start_")))
    for name, link in (
        ("data", {}),
        ("data", {"view": "import"}),
        ("data", {"view": "edit"}),
        ("ocean", {"view": "import"}),
        ("conservation_limit", {"measurement_error": "1"}),
    ):
        app = open_page(name, **link)
        assert "only" in app.info[0].value and not app.file_uploader
    assert load_river("Nivelle").version == 1 and list_scenarios("Allier") == [saved]
    assert not queue.active_jobs()
    app = open_page("conservation_limit", kappa_high="1")  # a quick fit is open to all
    (key,) = queue.active_jobs()
    force_click(app, f"cancel_{key}")
    assert list(queue.active_jobs()) == [key]


def test_a_password_makes_an_editor_until_they_sign_out(open_page, monkeypatch):
    monkeypatch.setenv("SALAR_EDITOR_PASSWORD", "frayère")
    app = enter(open_page("conservation_limit"), "wrong")
    assert "Wrong password" in app.error[0].value and app.button(key="adopt").disabled
    enter(app, "frayère").button(key="adopt").click().run()
    assert load_river("Nivelle").version == 2
    force_click(app.button(key="sign_out").click().run(), "withdraw")
    assert load_river("Nivelle").version == 2


def test_a_new_tab_does_not_reset_the_wait(open_page, monkeypatch):
    monkeypatch.setenv("SALAR_EDITOR_PASSWORD", "right")
    app, other = open_page("data"), open_page("data", view="import")
    for _failure in range(8):
        sign_in.throttle.fail("", sign_in.time.monotonic())
    for tab in (app, other):
        assert "Too many wrong" in enter(tab, "right").error[0].value and not tab.file_uploader


@pytest.mark.parametrize("name", PAGES)
def test_a_private_server_shows_nothing_on_any_deep_link(open_page, monkeypatch, name):
    monkeypatch.setenv("SALAR_VIEWER_PASSWORD", "look")
    app = open_page(name, river="Scorff", present="1")
    assert [header.value for header in app.header] == ["Sign in"]
    assert not (app.get("plotly_chart") or app.get("download_button") or app.selectbox)
    if name == "conservation_limit":
        assert enter(app, "look").get("plotly_chart") and app.button(key="adopt").disabled
