import pytest
from streamlit.testing.v1 import AppTest

from pages.widgets import live
from salmon_core.common.paths import dashboard_root


@pytest.fixture
def open_page(caplog, monkeypatch):
    follow = live.follow

    def run(name, previews=False, **query):
        """The previews of a drag cost a second a page, so they are made only on request."""
        monkeypatch.setattr(live, "follow", follow if previews else lambda *_sliders, **_how: None)
        app = AppTest.from_file(str(dashboard_root() / "app.py"), default_timeout=60)
        app.switch_page(f"pages/_{name}.py")
        app.query_params.update(query)
        app.run()
        assert not app.exception
        return app

    yield run
    assert [record.exc_info for record in caplog.get_records("call") if record.exc_info] == []
