"""The two levers on the rod fishery, which both life cycles share."""

from salmon_core.abundance.catches import DEATHS_AFTER_RELEASE
from salmon_core.abundance.fishing import Fishing
from salmon_core.language import _, percent
from salmon_core.lifecycle.levers import Lever, Scenario

_MOST_CAUGHT, _WORTH_CHANGING = 0.95, 0.01


def fishing_levers(today: Fishing) -> list[Lever]:
    caught = _("0% closes the fishery.")
    unknown = _("No recent rod catch is on record, so this catch comes on top of today's losses.")
    released = _(
        "It is assumed that {deaths} of released fish die.", deaths=percent(DEATHS_AFTER_RELEASE)
    )
    is_fished = today.catch_rate >= _WORTH_CHANGING
    return [
        Lever(
            "catch_rate", _("Share of the run caught"), "share", 0,
            max(_MOST_CAUGHT, today.catch_rate), today.catch_rate, help=caught,
            caution="" if today.catch_rate else unknown,
            phrase=_("Anglers catch {value} of the run"), harms=True,
            moves=((_("Fishery closed"), 0),) * is_fished,
        ),
        Lever(
            "release", _("Share of the catch released"), "share", 0, 1, today.release,
            help=released, phrase=_("Anglers release {value} of their catch"), needs="catch_rate",
            moves=((_("All fish released"), 1),) * is_fished,
        ),
    ]  # fmt: skip


def chosen_fishing(values: Scenario) -> Fishing:
    return Fishing(values["catch_rate"], values["release"])


def escapement(chosen: Fishing, today: Fishing) -> float:
    """The spawners that a run leaves, against those that it leaves today.

    A fitted survival already holds whatever was not taken off the returns, so only the change from
    today's kill may act: today's is then neither counted twice nor dropped.
    """
    return (1 - chosen.killed) / (1 - today.killed)
