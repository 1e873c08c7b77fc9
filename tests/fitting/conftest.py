import pytest

from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.store.rivers import load_river


@pytest.fixture
def job():
    """Not among the bundled fits."""
    pairs = river_pairs(load_river("Nivelle"))
    return recruitment_job(pairs, RecruitmentModel(kappa_range=(0.1, 1)))
