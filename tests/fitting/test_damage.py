"""A damaged fit gives the right answer or a plain message, and a damaged cache stops no fit."""

import io
import os
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import h5py
import numpy as np
import pytest

from salmon_core import api
from salmon_core.common.errors import FitError
from salmon_core.fitting.jobs import cache
from salmon_core.fitting.jobs.fit_file import sealed
from salmon_core.fitting.jobs.progress import Stage, reporting_to
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.lifecycle.saved.answer import saved_basis
from salmon_core.lifecycle.saved.records import list_scenarios
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.store.rivers import load_river
from tests.damage import damaged_copies, flipped, time_limit, zeroed

FIRST_RELEASE = Path(__file__).parents[1] / "rivers/store/formats/folder-schema-3.tar.xz"
HANGS, MISLEADS = 1024, 11264  # sectors that HDF5 does not check, in that folder's limit fit


@pytest.fixture
def unsealed():
    """A stock-recruitment fit as the first release stored it: its key, file and draws."""
    key = "e8d0d88d255c23ad9009621c483dc851"
    with tarfile.open(FIRST_RELEASE) as archive:
        content = archive.extractfile(f"fits/{key}.nc").read()
    draws = h5py.File(io.BytesIO(content))["posterior"]
    with time_limit():
        yield key, content, {name: draws[name][...] for name in ("alpha", "kappa", "sigma")}


@pytest.fixture
def cached(monkeypatch, tmp_path):
    """The Nivelle's default fit, with no bundled copy to fall back on: its key and its file."""
    key = recruitment_job(river_pairs(load_river("Nivelle")), RecruitmentModel()).key
    bundled = shutil.copytree(cache.bundled_data() / "fits", tmp_path / "fits")
    (path,) = bundled.glob(f"*{key}.nc")
    found = key, path.read_bytes()
    path.unlink()
    monkeypatch.setattr(cache, "bundled_data", lambda: tmp_path)
    with time_limit():
        yield found


def read_back(key, content):
    cache._read.cache_clear()  # one write can follow another within a tick of the clock
    cache.fit_path(key).write_bytes(content)
    return cache.stored_fit(key)


def test_any_damage_to_a_fit_is_noticed_and_the_file_set_aside(cached):
    key, whole = cached
    ends = [flipped(whole, len(whole) - 1), zeroed(whole, len(whole) - 100), whole[:-1], b""]
    for damaged in [*damaged_copies(whole, 300, seed=1), *ends]:
        if damaged != whole:
            assert read_back(key, damaged) is None
            assert not cache.has_fit(key) and cache.was_damaged(key)
    assert read_back(key, whole)


def test_a_fit_from_before_seals_opens_and_is_sealed(unsealed):
    key, whole, draws = unsealed
    fit = read_back(key, whole)
    np.testing.assert_equal(dict(fit.posterior), dict(draws))
    assert cache.fit_path(key).read_bytes() == sealed(whole)


@pytest.mark.lengthy
@pytest.mark.slow
def test_a_damaged_fit_from_before_seals_neither_hangs_nor_misleads(unsealed):
    key, whole, draws = unsealed
    assert [read_back(key, zeroed(whole, at)) for at in (HANGS, MISLEADS)] == [None, None]
    for damaged in damaged_copies(whole, 8, seed=2, end=16_000):  # mostly HDF5's own records
        if fit := read_back(key, damaged):
            np.testing.assert_equal(dict(fit.posterior), dict(draws))


@pytest.mark.slow
def test_a_damaged_fit_is_made_again_with_a_notice(cached):
    key, whole = cached
    cache.fit_path(key).write_bytes(flipped(whole, MISLEADS))
    stages = []
    with reporting_to(lambda stage, detail="": stages.append(stage)):
        limit = api.conservation_limit("Nivelle")["conservation_limit"]
    assert limit == pytest.approx(5.54, rel=0.03) and stages[0] is Stage.DAMAGED


def test_a_damaged_kept_fit_is_reported_and_left_in_place(monkeypatch, tmp_path):
    api.project("Bresle", save_as="Kept")
    (saved,) = list_scenarios("Bresle")
    path = cache.kept_fit_path(saved.recipe.fit)
    path.write_bytes(flipped(path.read_bytes(), MISLEADS))
    assert path.name in api.backup(tmp_path / "backup.zip")["answer"]
    monkeypatch.setattr(cache, "bundled_data", lambda: tmp_path)
    with pytest.raises(FitError, match="missing or damaged"):
        saved_basis(saved)
    assert path.exists()


@pytest.mark.lengthy
@pytest.mark.slow
def test_a_fit_runs_on_caches_that_are_damaged_and_read_only(job, tmp_path):
    obtain_fit(job)  # so that there is machine code
    caches = tmp_path / "caches"
    shutil.copytree(os.environ["NUMBA_CACHE_DIR"], caches / "numba")
    for path in caches.glob("numba/*/kernel.keep_point_callback*.nbi"):
        path.write_bytes(b"")
    for path in caches.glob("numba/*/kernel.apply*.nbc"):
        path.write_bytes(zeroed(path.read_bytes(), 1024))
    assert any(not path.stat().st_size for path in caches.rglob("*.nbi"))
    for folder in [caches, *filter(Path.is_dir, caches.rglob("*"))]:
        folder.chmod(0o555)
    before = set(caches.rglob("*"))
    variables = dict.fromkeys(("SALAR_COMPILE_CACHE", "XDG_CACHE_HOME"), str(caches))
    variables |= {"NUMBA_CACHE_DIR": "", "PYTENSOR_FLAGS": ""}
    obeying_modes = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    command = [*obeying_modes, sys.executable, "-m", "salmon_core.cli", "limit", "Nivelle"]
    done = subprocess.run(
        [*command, "--refit"], env=os.environ | variables, capture_output=True, text=True
    )
    assert re.search(r"candidate limit of .* \(5\.\d+ eggs", done.stdout), done.stderr
    assert "fast sampler" not in done.stderr and set(caches.rglob("*")) == before
