import math

import pytest

from salmon_core.common.search import minimum, root


@pytest.mark.parametrize("ends", [(0, 5), (5, 0), (math.log(3), 5)])
def test_a_root_from_either_side(ends):
    assert root(lambda x: math.exp(x) - 3, *ends, within=1e-9) == pytest.approx(math.log(3))


def test_a_root_on_a_nearly_flat_curve():
    assert root(lambda x: math.erfc(x) - math.erfc(4), 0, 6, within=1e-9) == pytest.approx(4)


@pytest.mark.parametrize("lowest", [0, 0.1, 1, 2.9, 3])
def test_a_minimum_anywhere_in_the_interval(lowest):
    found = minimum(lambda x: math.cosh(x - lowest), 0, 3, within=1e-5)
    assert found == pytest.approx((lowest, 1), abs=1e-5)
