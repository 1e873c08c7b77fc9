"""A rod fishery as two shares, and what it leaves to spawn."""

from dataclasses import dataclass

from salmon_core.abundance.catches import DEATHS_AFTER_RELEASE, one_count_a_fish, rod_catch
from salmon_core.abundance.estimates import counted, stage_series
from salmon_core.rivers.schema.river import River

_RECENT_YEARS = 5


@dataclass(frozen=True)
class Fishing:
    catch_rate: float = 0.0  # the share of the run that is caught
    release: float = 0.0  # the share of that catch that is put back

    @property
    def killed(self) -> float:
        """As a share of the run."""
        return self.catch_rate * (1 - self.release + self.release * DEATHS_AFTER_RELEASE)


def todays_fishing(river: River, stage: str = "adults") -> Fishing:
    """Over those of the last five runs that have a catch on record.

    With `stage` as spawners, a run is taken to be its spawners and the fish that anglers killed.
    """
    fish = stage_series(river, stage).where(slice(-_RECENT_YEARS, None))
    runs = dict(zip(fish.years.tolist(), fish.medians(), strict=True))
    # As its run was drawn: with undeclared fish, and each released fish counted once.
    catches = {
        year: (kept + released, kept + DEATHS_AFTER_RELEASE * released)
        for year, (kept, released) in counted(river).caught.items()
    }
    catches = catches if runs.keys() <= catches.keys() else _on_record(river) | catches
    years = [year for year in runs if year in catches]
    caught, killed = (sum(catches[year][part] for year in years) for part in (0, 1))
    run = sum(runs[year] for year in years) + killed * (stage == "spawners")
    if not (caught and run):
        return Fishing()
    release = (1 - killed / caught) / (1 - DEATHS_AFTER_RELEASE)
    return Fishing(round(float(min(caught / run, 0.99)), 2), round(float(release), 2) + 0.0)


def _on_record(river: River) -> dict[int, tuple[float, float]]:
    """Fish caught and killed, by year."""
    if not {"fishery", "counts"} & set(river.tables):
        return {}
    rods = rod_catch(river)
    listed = river.table("counts").query("stage == 'adults' and event == 'catch' and place == ''")
    kept = one_count_a_fish(listed.groupby(["year", "group"])["fish"].sum()).groupby("year").sum()
    caught, killed = (
        one_count_a_fish(rods[name]).groupby("year").sum().combine_first(kept)
        for name in ("caught", "killed")
    )
    return {int(year): (caught[year], killed[year]) for year in caught.index}
