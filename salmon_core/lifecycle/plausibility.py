"""Withholding a projection that no river could bear out."""

import numpy as np

from salmon_core.abundance.habitat import habitat_area
from salmon_core.common.errors import InputError
from salmon_core.language import _, whole
from salmon_core.lifecycle.basis import Basis
from salmon_core.lifecycle.trajectories import FEW_ADULTS, Returns

# Both are generous: the studied rivers have under one adult for each 100 m², and no run under
# today's management is likely to stay far above the best that the river has had.
_MOST_ADULTS_PER_M2, _TIMES_THE_RECORD = 0.1, 5


def check_plausible(basis: Basis, today: Returns, chosen: Returns) -> None:
    record, river = float(basis.observed.max()), basis.river
    if today.settled_median > _TIMES_THE_RECORD * record + FEW_ADULTS:
        text = _(
            "No projection is shown: it would put a typical year far above the largest run on "
            "record, {count:# adult|# adults}, with nothing changed. Check the river's area, "
            "juveniles and stocking.",
            count=whole(record),
        )
        raise InputError(text)
    area = np.nanmax([river.settings.wetted_area_m2 or 0, *habitat_area(river, chosen.years[:1])])
    if area and chosen.settled_median > max(_MOST_ADULTS_PER_M2 * area, _TIMES_THE_RECORD * record):
        text = _(
            "No projection is shown: it would bring back more than one adult for each 10 m² of "
            "the river, which no river holds. Try a smaller change."
        )
        raise InputError(text)
