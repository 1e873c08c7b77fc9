import pytest
from playwright.sync_api import expect

from benchmarks.harness import free_port, running_server, settle
from tests.browser.actions import visit
from tests.browser.identity import running_provider

pytestmark = [pytest.mark.browser, pytest.mark.lengthy]


@pytest.mark.parametrize("way", ["password", "oidc"])
def test_a_second_tab_downloads_nothing_after_signing_out(page, home, way):
    def sign_in():
        if way == "oidc":
            page.get_by_role("button", name="organisation").click()
        else:
            page.get_by_role("textbox", name="Password").fill("look")
            page.keyboard.press("Enter")
            page.wait_for_function("document.cookie.includes('salar_sign_in')")
        expect(page.locator("h2")).not_to_have_text("Sign in")
        settle(page)

    port, downloads = free_port(), []
    with running_provider() as provider:
        provider.email = "viewer@example.org"
        (home / ".streamlit").mkdir()
        (home / ".streamlit" / "secrets.toml").write_text(provider.secrets(port))
        environment = {"SALAR_VIEWER_PASSWORD": "look"}
        with running_server(home, environment=environment, port=port) as server:
            visit(page, f"{server.url}/add_river", chart=False)
            sign_in()
            with page.context.new_page() as other:
                other.on("download", lambda started: downloads.append(started.suggested_filename))
                visit(other, f"{server.url}/abundance?river=Scorff")
                button = other.get_by_role("button", name="The chart's data").first
                with other.expect_download():
                    button.click()
                page.get_by_role("button", name="Sign out").click()
                expect(page.locator("h2")).to_have_text("Sign in")
                button.click()
                refusal = other.get_by_test_id("stDownloadButtonError")
                assert "signed out" in refusal.evaluate(
                    "x => getComputedStyle(x, '::after').content"
                )
                assert downloads == ["salar-abundance-scorff-en.csv"]
            sign_in()  # the same person is let in again
