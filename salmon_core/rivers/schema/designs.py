"""The tables and columns that each survey design asks of a technician."""

from collections.abc import Mapping
from dataclasses import dataclass

from salmon_core.language import N_


@dataclass(frozen=True)
class Design:
    title: str
    columns: Mapping[str, str]  # table -> its columns, separated by spaces
    settings: Mapping[str, str]


_MARKS = "captured dead marked released_unmarked recaptured_marked recaptured_unmarked"
_RUNNING = "flow effort trap_status recapture_flow recapture_effort recapture_status"
_ONE_TRAP = "captured dead marked recaptured_marked sessions flow effort trap_status"
_RODS = "rod_total rod_marked rod_unmarked rod_closed"
_PASSES = "area_m2 pass1 pass2 pass3"
_CALIBRATION = "station area_m2 width_m index_5min pass1 pass2"
_ZONES = "year zone area_m2 riffle_m2 run_m2 accessible"

DESIGNS = {
    "one_trap": Design(
        N_("One trap, with marked fish released above it"),
        {"trapping": f"year stage {_ONE_TRAP}"},
        {},
    ),
    "two_samples": Design(
        N_("Two traps, or a trap and recapture after spawning"),
        {"trapping": f"year stage group sex {_MARKS} {_RUNNING}"},
        {},
    ),
    "trap_and_fishery": Design(
        N_("A trap, a rod fishery and recapture at spawning"),
        {
            "trapping": f"year stage group {_MARKS} sessions {_RUNNING}",
            "fishery": f"year group {_RODS} found_dead_marked found_dead_unmarked",
        },
        {"adult_design": "trap_and_fishery"},
    ),
    "two_traps_and_redds": Design(
        N_("Two traps and redd counts"),
        {
            "trapping": f"year stage group sex {_MARKS} {_RUNNING}",
            "counts": "year stage event place group sex fish",
            "redds": "year zone redds",
        },
        {"adult_design": "two_traps_and_redds", "redd_zones": "below, between"},
    ),
    "removal": Design(
        N_("Parr by successive removal"),
        {"electrofishing": f"year station {_PASSES}", "habitat": "year area_m2"},
        {"parr_design": "stations"},
    ),
    "index": Design(
        N_("Parr by five-minute index"),
        {
            "electrofishing": "year station index_5min width_m new_gear",
            "calibration": _CALIBRATION,
            "habitat": "year area_m2",
        },
        {"parr_design": "stations"},
    ),
    "reaches": Design(
        N_("Parr, each station standing for a reach"),
        {
            "electrofishing": "year station index_5min width_m reach_m2 flow mapping_flow new_gear",
            "calibration": _CALIBRATION,
        },
        {"parr_design": "reaches"},
    ),
    "sectors": Design(
        N_("Parr, with stations that sample sectors"),
        {
            "electrofishing": f"year zone station {_PASSES} run_m2",
            "habitat": _ZONES,
            "zones": "zone stream",
        },
        {"parr_design": "sectors"},
    ),
    "zones": Design(
        N_("Parr by zone and origin, in a stocked river"),
        {
            "electrofishing": f"year zone station habitat {_PASSES} index_5min",
            "habitat": _ZONES,
            "stocking": "year zone stage released",
        },
        {"parr_design": "zones"},
    ),
}
