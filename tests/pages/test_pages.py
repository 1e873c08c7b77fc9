import pytest

from pages.components.navigation import PAGES
from salmon_core.fitting import queue, service


@pytest.mark.parametrize("river", ["Allier", "Bresle", "Nivelle", "Oir", "Scorff"])
@pytest.mark.parametrize("name", [name for name in PAGES if name != "data"])
def test_every_bundled_page_answers_or_names_its_table_without_a_fit(open_page, name, river):
    app = open_page(name, river=river, lang="fr" if river in ("Allier", "Oir") else "en")
    assert app.get("plotly_chart") or "table" in app.info[0].value
    assert not app.error
    assert not queue.active_jobs()


def test_a_bad_link_is_pointed_out(open_page):
    app = open_page("conservation_limit", river="Loire", risk="7")
    assert sum("ignored" in warning.value for warning in app.warning) == 2


def test_a_new_fit_is_queued_cancelled_and_started_again(open_page, monkeypatch):
    monkeypatch.setattr(service, "ensure_worker", lambda: None)
    app = open_page("stock_recruitment", kappa_high="1")
    assert app.get("plotly_chart")  # the points show while the curve waits
    (key,) = queue.active_jobs()
    app.button(key=f"cancel_{key}").click().run()
    assert "cancelled" in app.info[0].value and not queue.active_jobs()
    app.button(key=f"again_{key}").click().run()
    queue.fail(key, "no memory")
    assert "no memory" in open_page("stock_recruitment", kappa_high="1").error[0].value
