"""The list of pages, and the guard around each of them."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any

import streamlit as st

from pages.shell import access, links
from pages.shell.access import sign_in
from pages.shell.glossary import glossary_button
from pages.shell.style import logo, page_style
from pages.shell.warming import wait_for_warming
from pages.widgets import downloads, text
from salmon_core.common.errors import MissingDataError, SalarError, file_error_message
from salmon_core.common.paths import dashboard_root
from salmon_core.language import LANGUAGES, N_, _, negotiate, set_language

# File and URL -> title and icon.
PAGES = {
    "overview": (N_("Rivers"), "home"),
    "river": (N_("River"), "water"),
    "abundance": (N_("Abundance"), "monitoring"),
    "conservation_limit": (N_("Conservation limit"), "flag"),
    "next_season": (N_("Season"), "event_upcoming"),
    "scenarios": (N_("Scenarios"), "tune"),
    "decision": (N_("Decision"), "balance"),
    "ocean": (N_("Ocean"), "waves"),
    "presentation": (N_("Presentation"), "co_present"),
    "data": (N_("Data"), "database"),
}
# Released addresses whose view is now part of another page: that page, and what it must be told.
# Each keeps its file, or a new server would say “Page not found” before it reads this list.
_MOVED: dict[str, tuple[str, dict[str, str]]] = {
    "stock_recruitment": ("conservation_limit", {}),
    "add_river": ("data", {"view": "add"}),
}
_routed: ContextVar[bool] = ContextVar("routed", default=False)


def run_current_page() -> None:
    _speak_visitors_language()
    current = _navigation()
    links.read_address(current.url_path)
    links.start_page()
    st.html(page_style())
    with st.sidebar:
        links.choice(
            "lang",
            _("Language"),
            LANGUAGES,
            _browser_language(),
            st.segmented_control,
            required=True,
        )
        glossary_button(current.url_path)
        with _errors_shown():
            sign_in.sidebar_panel()
    token = _routed.set(True)
    try:
        current.run()
    finally:
        _routed.reset(token)


def page(name: str, url: str = "", **details: Any) -> Any:
    title, icon = PAGES[name]
    path = dashboard_root() / "pages" / f"_{name}.py"
    return st.Page(path, title=_(title), icon=f":material/{icon}:", url_path=url or name, **details)


def run_page(body: Callable[[], None]) -> None:
    """Every page file ends with this call."""
    if not _routed.get():
        # On a new server, Streamlit opens a deep link without `app.py`. This corrects it for good.
        run_current_page()
        return
    wait_for_warming()
    with _errors_shown():
        (body if access.role() else sign_in.closed_door)()


def fragment(body: Callable[..., None], every: float | None = None) -> Callable[..., None]:
    return st.fragment(guarded(body), run_every=every)


def guarded(body: Callable[..., None]) -> Callable[..., None]:
    """For a fragment or a dialog, which reruns alone and so needs the language and the guard."""

    @wraps(body)
    def run(*arguments: Any) -> None:
        if not _routed.get():
            links.read_address(st.session_state["page"])
        _speak_visitors_language()
        if not access.role():
            st.rerun()
        with _errors_shown():
            body(*arguments)

    return run


def _navigation() -> Any:
    st.set_page_config(page_icon="🐟", layout="wide", initial_sidebar_state=250)
    # Streamlit serves the default page at the root only, so it is listed again under its name.
    home, named = page("overview", "home", default=True), page("overview", visibility="hidden")
    folder = dashboard_root() / "pages"
    moved = [st.Page(folder / f"_{url}.py", url_path=url, visibility="hidden") for url in _MOVED]
    menu = [home, named, *map(page, [*PAGES][1:]), *moved]
    st.logo(logo(), size="large")
    return st.navigation(menu, expanded=True)


def lead_on(url: str) -> None:
    name, more = _MOVED[url]
    st.switch_page(page(name), query_params={**st.query_params.to_dict(), **more})


def _browser_language() -> str:
    accepted = st.context.headers.get("Accept-Language", "").split(",")
    return negotiate([st.context.locale, *accepted])


def _speak_visitors_language() -> None:
    set_language(links.current("lang", _browser_language(), links.one_of(LANGUAGES)))


@contextmanager
def _errors_shown() -> Iterator[None]:
    try:
        yield
    except MissingDataError as error:
        st.info(text.plain(str(error)), icon=":material/table:")
        with st.container(horizontal=True, vertical_alignment="center"):
            downloads.template_button(key=f"template_{error}")
            st.page_link(page("data"), label=_("Add data"), query_params={"view": "import"})
            st.page_link(page("river"), label=_("See what this river has"))
    except SalarError as error:
        st.error(text.plain(str(error)), icon=":material/error:")
    except OSError as error:
        logging.getLogger("salar").error("%s", error)
        st.error(text.plain(file_error_message(error)), icon=":material/error:")
    except Exception:
        logging.getLogger("salar").exception("A page failed")
        st.error(
            _(
                "Something went wrong in Salar. Your data are untouched, and the server's log has "
                "the details."
            ),
            icon=":material/error:",
        )
