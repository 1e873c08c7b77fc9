"""The arithmetic of the ocean phase, for NumPy or PyTensor. Arrays end with (year, …, region).

Pre-fishery abundance is the number alive on 1 January of the first winter at sea.
"""

from typing import Any

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.ocean.regions import Regions

MORTALITY = 0.03  # a month
EGG_SURVIVAL = 0.007  # to the smolt, without density dependence
# Months from that 1 January to the first Faroes, Greenland and second Faroes fisheries.
MIDPOINTS, ENDS = (0.25, 4.75, 11.5), (0.5, 9.0, 14.0)


def months_at_sea(regions: Regions) -> Floats:
    """From the pre-fishery abundance to the return, shaped (sea age, region)."""
    return np.array([[ENDS[0]], [ENDS[2]]]) + regions.months_to_return


def crowding(regions: Regions) -> Floats:
    """Beverton-Holt's β, which gives the mean egg survival at the mean deposition."""
    return (
        np.maximum(regions.highest_egg_survival / regions.mean_egg_survival - 1, 0)
        / regions.mean_eggs
    )


def smolts_of(regions: Regions, eggs: Any, density_dependent: bool) -> Any:
    if not density_dependent:
        return EGG_SURVIVAL * eggs
    return regions.highest_egg_survival * eggs / (1 + crowding(regions) * eggs)


def smolts_leaving(regions: Regions, broods: Any, years: int, first: int) -> Any:
    """For `years` smolt years from the `first`. Age a leaves a + 1 years after its egg."""
    ages = enumerate(regions.smolt_ages, start=1)
    return sum(
        share * broods[..., first - age - 1 : first - age - 1 + years, :] for age, share in ages
    )


def smolt_log_sd(regions: Regions) -> Floats:
    """Stands in for the chance in egg survival, smolt ages and the counting of fish."""
    concentration = (regions.smolt_ages**2).sum(axis=0)
    return np.sqrt(concentration * 0.05**2 + (1 - concentration) / 101 + 0.03**2)


def back_calculated(
    regions: Regions, young: Any, old: Any, catches: Floats, mortality: Any, xp: Any = np
) -> tuple[Any, Any]:
    """The maturing fish of each year, and the others of each year but the last."""
    growth = [xp.exp(mortality * months) for months in (*months_at_sea(regions), *MIDPOINTS)]
    caught = sum(catches[:-1, fishery + 1] * growth[fishery + 2] for fishery in range(3))
    return young * growth[0] + catches[:, 0] * growth[2], old * growth[1] + caught


def returning(
    regions: Regions, maturing: Any, others: Any, catches: Any, mortality: Any
) -> tuple[Floats, Floats]:
    """Their returns, after four catches that are each taken at the end of their fishery."""
    months = months_at_sea(regions)
    others = others - sum(
        catch * np.exp(mortality * end) for catch, end in zip(catches[1:], ENDS, strict=True)
    )
    maturing = maturing - catches[0] * np.exp(mortality * ENDS[0])
    return np.maximum(maturing, 0) * np.exp(-mortality * months[0]), np.maximum(others, 0) * np.exp(
        -mortality * months[1]
    )


def eggs_per_survivor(regions: Regions, maturation: Any, mortality: float = MORTALITY) -> Floats:
    """For each fish of the pre-fishery abundance, without fishing."""
    returns = returning(regions, maturation, 1 - maturation, np.zeros(4), mortality)
    return (np.array(returns) * regions.eggs_per_fish).sum(axis=0)


def replacement_survival(regions: Regions, maturation: Any, mortality: float = MORTALITY) -> Floats:
    return 1 / (EGG_SURVIVAL * eggs_per_survivor(regions, maturation, mortality))


def equilibrium_eggs(
    regions: Regions, survival: float, maturation: Any, mortality: float = MORTALITY
) -> Floats:
    """With density dependence. Zero where the stock cannot replace itself."""
    gain = (
        regions.highest_egg_survival * survival * eggs_per_survivor(regions, maturation, mortality)
    )
    return np.maximum(gain - 1, 0) / crowding(regions)


def greenland_losses(
    regions: Regions, fish: float, mortality: float = MORTALITY
) -> tuple[Floats, Floats]:
    """The returns and the eggs that each region loses to a catch of European fish."""
    returns = (
        fish * regions.sea_shares[2] * np.exp(-mortality * (months_at_sea(regions)[1] - ENDS[1]))
    )
    return returns, returns * regions.eggs_per_fish[1]
