"""Each summed-out likelihood against a sum over the fish themselves. Ours drop their constants, so
what is compared is the change between two values of the parameters."""

from itertools import product

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt
import pytest
from scipy import integrate
from scipy.special import expit
from scipy.stats import binom, gamma, multinomial, poisson

from salmon_core.abundance.surveys import sums, trap_and_fishery
from salmon_core.abundance.surveys.parr_zones import gamma_poisson, log_share_above
from salmon_core.abundance.surveys.removal import Removal
from salmon_core.abundance.surveys.second_sample import SecondSample
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.gradient.tape import Recorder
from salmon_core.fitting.gradient.tracing import Tracer
from salmon_core.fitting.sampling import densities
from tests.gradients import assert_matches_pymc

RUN = np.arange(120)


def assert_same_change(ours, brute_force, first, second):
    def value(parameters):
        return float(
            np.sum(Tracer(Recorder(0), {}).value(pt.as_tensor(ours(*map(np.float64, parameters)))))
        )

    assert value(first) - value(second) == pytest.approx(
        np.log(brute_force(*first) / brute_force(*second)), abs=1e-6
    )


@pytest.mark.parametrize("released", [0, 3])
def test_two_samples(released):
    sample = SecondSample(*np.array([[5.0], [released], [2], [4]]))

    def ours(mean, first, second):
        missed = pt.as_tensor([mean * (1 - first) * second])
        return densities.poisson(9, np.log(mean * first)) + sample.log_likelihood(
            pt.as_tensor([second]), missed
        )

    def by_run(mean, first, second):
        unmarked = binom.pmf(4, np.maximum(RUN - 9 + released, 0), second)
        return (
            poisson.pmf(RUN, mean) * binom.pmf(9, RUN, first) * binom.pmf(2, 5, second) * unmarked
        )

    assert_same_change(ours, lambda *x: by_run(*x).sum(), (20, 0.4, 0.3), (14, 0.6, 0.5))
    random, weights = np.random.default_rng(0), by_run(20, 0.4, 0.3)
    new = sample.draw_new_fish(
        np.full((40_000, 1), 0.3), np.full((40_000, 1), 20 * 0.6 * 0.3), random
    )[:, 0]
    drawn = 9 + new + random.poisson(20 * 0.6 * 0.7, len(new))
    np.testing.assert_allclose(
        np.bincount(drawn, minlength=len(RUN)) / len(drawn), weights / weights.sum(), atol=0.006
    )


def test_one_trap():
    sample = SecondSample(*np.array([[5.0], [0], [2], [0]]))
    assert_same_change(
        lambda mean, p: (
            densities.poisson(9, np.log(mean * p))
            + sample.log_likelihood(pt.as_tensor([p]), pt.zeros(1))
        ),
        lambda mean, p: poisson.pmf(RUN, mean) @ binom.pmf(9, RUN, p) * binom.pmf(2, 5, p),
        (20, 0.4),
        (14, 0.6),
    )


def test_a_fishery_with_unchecked_fish():
    marked, unmarked = np.array([1, 0, 2, 0]), np.array([2, 1, 1, 0])
    counts = trap_and_fishery.Counts(
        marked[:, None] * 1.0, unmarked[:, None] * 1.0, np.array([3.0]), np.array([5.0])
    )

    def ours(mean, *rates):
        fates = trap_and_fishery.fates(*(pt.as_tensor([rate]) for rate in (*rates, np.float64(0))))
        return trap_and_fishery.log_likelihood(counts, fates, mean * fates)

    def brute_force(mean, rod, checked, death, found, second):
        seen = [
            rod * checked,
            (1 - rod) * death * found,
            (1 - rod) * (1 - death) * second,
            rod * (1 - checked),
        ]
        chances = [*seen, 1 - sum(seen)]
        return sum(
            multinomial.pmf([1, 0, 2, j, 5 - j], 8, chances) * poisson.pmf(fish, mean)
            * multinomial.pmf([2, 1, 1, 3 - j, fish - 7 + j], fish, chances)
            for j in range(4) for fish in range(7 - j, 70)
        )  # fmt: skip

    assert_same_change(
        ours, brute_force, (12, 0.3, 0.5, 0.2, 0.3, 0.4), (18, 0.2, 0.7, 0.1, 0.5, 0.2)
    )


@pytest.mark.parametrize("known", [-2, 0, 3])
def test_redds_with_unseen_females(known):
    assert_same_change(
        lambda mean, rate: sums.UnseenFemales(6, known, 100).log_likelihood(
            mean, pt.as_tensor(rate)
        ),
        lambda mean, rate: (
            poisson.pmf(RUN, mean) @ poisson.pmf(6, np.maximum(RUN + known, 0) * rate)
        ),
        (4, 1.2),
        (7, 0.6),
    )


def test_redds_of_two_zones():
    j = np.arange(10)
    assert_same_change(
        lambda share, rate: sums.split_likelihood(9, 8, 3, share, rate),
        lambda share, rate: (
            binom.pmf(j, 9, share) @ (poisson.pmf(8, j * rate) * poisson.pmf(3, (9 - j) * rate))
        ),
        (0.6, 1.2),
        (0.3, 2),
    )


def test_removal():
    def ours(mean, logit, drop):
        removal = Removal.of(
            pd.DataFrame({"pass1": [7], "pass2": [3], "pass3": [2]}), pt.as_tensor([logit]), drop
        )
        return (
            densities.poisson(removal.total, pt.log(mean * removal.caught_share))
            + removal.split_terms()
        )

    def brute_force(mean, logit, drop):
        fish = RUN[12:]
        passes = [
            binom.pmf(c, fish - gone, expit(logit - k * drop))
            for k, (c, gone) in enumerate([(7, 0), (3, 7), (2, 10)])
        ]
        return poisson.pmf(fish, mean) @ np.prod(passes, axis=0)

    assert_same_change(ours, brute_force, (15, 0.2, 0.3), (22, -0.4, 0.1))


def test_the_share_of_a_gamma_above_a_bound():
    shape, bound = np.array([0.01, 0.5, 3, 12]), np.array([0.3, 0.02, 1.5, 4])
    found = log_share_above(pt.as_tensor(shape), pt.as_tensor(bound)).eval()
    np.testing.assert_allclose(found, gamma.logsf(bound, shape), rtol=1e-6)


def test_gamma_densities_integrated_out():
    def mixed(shape, rate, effort):
        return integrate.quad(
            lambda d: gamma.pdf(d, shape, scale=1 / rate) * poisson.pmf(7, d * effort),
            0,
            200,
            epsabs=1e-13,
        )[0]

    def by_zone(shape, rate, effort):
        return (
            shape * np.log(rate)
            - pt.gammaln(shape)
            + 7 * np.log(effort)
            + gamma_poisson(7, shape, rate, effort)
        )

    def five_minutes(mean, precision):
        with pm.Model() as model:
            densities.follows_negative_binomial(np.array([7.0]), np.log(mean), precision)
        return model.potentials[0]

    assert_same_change(by_zone, mixed, (2, 0.5, 1.5), (4, 2, 3))
    assert_same_change(
        five_minutes,
        lambda mean, precision: mixed(mean * precision, precision, 1),
        (5, 0.5),
        (9, 2),
    )


@pytest.mark.slow
def test_long_sums_on_the_tape_equal_the_whole_sum():
    with pm.Model() as model:
        slope = pm.Normal("slope")
        for (known, catch), shift in product([(1650, 1415), (1, 4)], [-30, -8, 0, 30]):
            densities.add(sums.shared_catch(known, catch).log_sum(slope + shift))
    assert_matches_pymc(Graph(model, ["slope"]))
