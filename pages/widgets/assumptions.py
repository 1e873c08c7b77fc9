"""Asking for a river's rates, limit and place. A field that was never filled changes nothing."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import streamlit as st

from pages.widgets import text
from salmon_core.common.errors import InputError
from salmon_core.language import N_, _, labels
from salmon_core.language.labels import label
from salmon_core.ledger.wording import ASSUMPTIONS, MAIN_RATES, SOURCES, assumption_name, range_text
from salmon_core.recruitment.answer import LimitInForce
from salmon_core.recruitment.wording import overruled_sentence
from salmon_core.rivers.answer import (
    FORM,
    DataError,
    Typed,
    TypedRow,
    Upload,
    import_answer,
    with_typed,
)
from salmon_core.rivers.schema.catalogue import ASSUMED_SHARES, LIMIT_UNITS, MAY_BE_ZERO
from salmon_core.rivers.schema.cells import FIRST_YEAR, latest_year
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.spec import Kind
from salmon_core.rivers.schema.typed_numbers import read_typed, write_typed
from salmon_core.rivers.wording import change_sentence
from salmon_core.status.answer import Assumption
from salmon_core.workflow.readiness import lost_analyses

Rows = dict[str, list[TypedRow]]

_LIMITS = {
    "official": N_("It has an official limit"),
    "carried": N_("It has none: carry over a provisional one from other rivers"),
    "canada": N_("Canada's figure: 2.4 eggs per m² of fluvial habitat"),
    "france": N_("The figure of France's index rivers: 3 eggs per m² of riffle-equivalent area"),
}
_NATIONAL = {"canada": (2.4, "wetted_area"), "france": (3.0, "habitat")}
_AREAS = {"wetted_area": N_("Wetted area (m²)"), "habitat": N_("Riffle-equivalent area (m²)")}


class Form:
    """Draws every field before it raises, so that a mistake in one hides none of the others."""

    def __init__(self, key: str) -> None:
        self.key = key
        self.removed: Rows = {}  # the stored rows that were emptied
        self._rows: Rows = {}
        self._errors: list[str] = []

    def rows(self) -> Rows:
        if self._errors:
            raise InputError("\n".join(self._errors))
        return self._rows

    def number(
        self,
        title: str,
        key: str,
        value: float | None = None,
        kind: Kind = Kind.AMOUNT,
        *,
        width: int,
    ) -> float | None:
        """In a text box, which takes either decimal mark and can be emptied."""
        typed = st.text_input(title, write_typed(value), key=f"{self.key}_{key}", width=width)
        try:
            return read_typed(typed.rstrip(" %") if title.endswith("(%)") else typed, kind)
        except InputError as error:
            self._errors.append(title.replace("\\", "") + f" – {error}")
            return None

    def rates(self, used: Sequence[Assumption]) -> None:
        """The rates that matter most, then the others in a fold."""
        asked = [x for x in used if x.source in ("default", "given", "carried", "ages", "effort")]
        for found in (x for x in asked if x.name in MAIN_RATES):
            self._rate(found)
        if others := [x for x in asked if x.name not in MAIN_RATES]:
            with st.expander(_("Other assumptions")):
                for found in others:
                    self._rate(found)

    def range(
        self,
        title: str,
        key: str,
        is_share: bool,
        zero: bool = False,
        stored: Sequence[float | None] = (None, None, None),
    ) -> Sequence[float | None]:
        """Low, likely and high. Shares are typed as percentages."""
        shown = [x and float(f"{100 * x:.12g}") if is_share else x for x in stored]
        kind, unit = (Kind.SHARE, " (%)") if is_share else (Kind.AMOUNT, "")
        with st.container(horizontal=True):
            ends = [
                self.number(f"{end}{unit}", f"{key}_{at}", shown[at], kind, width=130)
                for at, end in enumerate((_("Low"), _("Likely"), _("High")))
            ]
        if ends == shown:
            return stored
        low, likely, high = ends
        given = [value for value in ends if value is not None]
        for is_wrong, error in (
            (given and (likely is None or (low is None) != (high is None)),
             _("give the likely value, with both ends of its range or neither.")),
            (given != sorted(given), _("low, likely and high must not decrease.")),
            (any(x < 0 or (x == 0 and not zero) for x in given), _("it must be above zero.")),
            (is_share and any(x > 100 for x in given), _("it cannot be over 100%.")),
            (is_share and not zero and given and 0 < max(given) < 1,
             _("type percentages, such as 30 for 0.3.")),
        ):  # fmt: skip
            if is_wrong:
                self._errors.append(f"{title} – {error}")
        return [
            value if value is None or not is_share else float(f"{value / 100:.12g}")
            for value in ends
        ]

    def todays_fishing(self, river: River, ages: Sequence[str]) -> None:
        """By sea age. An empty field leaves the figure to the river's last catches."""
        stored = {(x["assumption"], x["group"]): x["likely"] for x in river.records("assumptions")}
        for name in ("todays_catch_rate", "todays_release"):
            st.markdown(f"**{text.plain(label(ASSUMPTIONS, name))}**")
            with st.container(horizontal=True):
                for age in dict.fromkeys([*ages, *(group for x, group in stored if x == name)]):
                    title, old = f"{label(labels.CLASSES, age)} (%)", stored.get((name, age))
                    shown = old and float(f"{100 * old:.12g}")
                    value = self.number(title, f"{name}_{age}", shown, Kind.SHARE, width=200)
                    if value is None and old is not None:
                        self.removed.setdefault("assumptions", []).append(
                            {"assumption": name, "group": age}
                        )
                    elif value is not None and not 0 <= value <= 100:
                        self._errors.append(f"{title} – " + _("give a share from 0% to 100%."))
                    elif value is not None and value != shown:
                        self._add("assumptions", assumption=name, group=age, likely=value / 100)

    def limit(self, river: River, from_year: int, in_force: LimitInForce | None = None) -> None:
        kinds = labels.translated(_LIMITS)
        kind = st.radio(
            _("Conservation limit"),
            list(kinds),
            format_func=kinds.__getitem__,
            key=f"{self.key}_kind",
            label_visibility="collapsed",
        )
        text.warnings([overruled := overruled_sentence(in_force, provisional=kind == "carried")])
        if kind == "carried" and overruled:
            self._errors.append(_("Nothing was stored: the limit in force would not change."))
            return
        if kind == "carried":
            self._area("wetted_area", from_year)
            text.caption(_("All the water that salmon can reach, not only the riffles."))
            self.place(river)
            return
        if "limits" in river.tables:  # a revised limit leaves the earlier years as they were judged
            years = range(max(latest_year(), from_year), min(FIRST_YEAR, from_year) - 1, -1)
            from_year = st.selectbox(
                _("From the year"), years, years.index(from_year), key=f"{self.key}_from", width=150
            )
        if kind == "official":
            self._official(from_year)
        else:
            density, area = _NATIONAL[kind]
            if self._area(area, from_year, _("Fluvial habitat (m²)") if kind == "canada" else ""):
                self._add("limits", year=from_year, limit_eggs_per_m2=density, per_m2_of=area)
        with st.expander(_("Place it on the map")):
            self.place(river)

    def place(self, river: River) -> None:
        with st.container(horizontal=True):
            for name, title in (
                ("latitude", _("Latitude (° north)")),
                ("longitude", _("Longitude (° east; west is negative)")),
            ):
                stored = getattr(river.settings, name)
                # As with a share, no mark in so small a number can be one of thousands.
                value = self.number(title, name, stored, Kind.SHARE, width=240)
                if value is None and stored is not None:
                    self.removed.setdefault("settings", []).append({"setting": name})
                elif value is not None and value != stored:
                    self._add("settings", setting=name, value=f"{value:.10g}")
            region = st.text_input(
                _("Region"), river.settings.region, key=f"{self.key}_region", width=200
            )
        if region != river.settings.region:
            self._add("settings", setting="region", value=region)

    def _official(self, year: int) -> None:
        units = {unit: label(labels.UNITS, unit) for unit in ("spawners", *LIMIT_UNITS)}
        with st.container(horizontal=True):
            value = self.number(_("Official limit"), "limit", width=150)
            unit = st.selectbox(
                _("Unit"),
                list(units),
                format_func=units.__getitem__,
                key=f"{self.key}_unit",
                width=170,
            )
            low = self.number(_("Low end, if any"), "limit_low", width=150)
            high = self.number(_("High end, if any"), "limit_high", width=150)
        area = "habitat"
        if unit == "eggs_per_m2":
            kinds = labels.translated(_AREAS)
            area = st.radio(
                _("Per m² of"),
                list(kinds),
                format_func=kinds.__getitem__,
                key=f"{self.key}_area",
                horizontal=True,
            )
            self._area(area, year)
        if value is not None:
            ends = {f"limit_{unit}": value, "limit_low": low, "limit_high": high}
            self._add("limits", year=year, per_m2_of=area, **ends)

    def _area(self, kind: str, year: int, title: str = "") -> float | None:
        area = self.number(title or _(_AREAS[kind]), kind, width=240)
        if area is not None and kind == "habitat":
            self._add("habitat", year=year, area_m2=area)
        elif area is not None:
            self._add("settings", setting="wetted_area_m2", value=f"{area:.0f}")
        return area

    def _rate(self, found: Assumption) -> None:
        st.markdown(f"**{text.plain(assumption_name(found))}**")
        key, is_share = f"{found.name}_{found.group}", found.name in ASSUMED_SHARES
        low, likely, high = self.range(
            label(ASSUMPTIONS, found.name), key, is_share, found.name in MAY_BE_ZERO
        )
        text.caption(
            _(
                "If left empty: {value}, {source}.",
                value=range_text(found),
                source=label(SOURCES, found.source),
            )
        )
        if likely is not None:
            self._add(
                "assumptions",
                assumption=found.name,
                group=found.group,
                low=low,
                likely=likely,
                high=high,
            )

    def _add(self, table: str, **row: str | float | None) -> None:
        self._rows.setdefault(table, []).append(row)


def store_typed(river: River, typed: Typed, removed: Typed, form: str) -> None:
    if not (typed or removed):
        raise InputError(_("Nothing was typed."))
    upload = with_typed(Upload(FORM, ()), typed, removed)
    answer = import_answer(upload, river.name, lost_analyses, store=True)
    st.session_state[f"stored_{form}"] = (
        change_sentence(answer),
        [x.text for x in answer.warnings],
    )
    st.rerun()


def say_what_was_stored(form: str) -> None:
    with st.container():  # always there, or the folds below would close when the message goes
        if done := st.session_state.pop(f"stored_{form}", None):
            st.success(text.plain(done[0]), icon=":material/check:")
            text.caption(*done[1])


@contextmanager
def plain_refusals() -> Iterator[None]:
    """A form has no rows or columns for its errors to name."""
    with text.refusals():
        try:
            yield
        except DataError as error:
            raise InputError("\n".join(dict.fromkeys(x.text for x in error.problems))) from error
