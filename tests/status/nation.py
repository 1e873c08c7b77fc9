"""A few simulated rivers with exact counts, so that every grade can be told by eye."""

from salmon_core import api
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.status.rounds.answer import draft_round

# Spawners from 2018 to 2024, against a limit of 100.
SPAWNERS = {
    "Aven": [300, 320, 280, 310, 290, 300, 305],
    "Ellé": [150, 160, 140, 150, 130, 140, 60],
    "Odet": [40, 50, 45, 40, 35, 30, 20],
    "Goyen": [60, 50, 55, 60, 65, 50, 70],
    "Steir": [120, 130, 140, 90, 120, 125, 95],
}


def nation_csv(spawners=SPAWNERS, last_year=2024):
    rows = (
        f"{name},{'South' if at % 2 else 'North'},{48 + at / 10},{-4 + at / 5},{year},{fish},100\n"
        for at, (name, own) in enumerate(spawners.items())
        for year, fish in enumerate(own, 2018)
        if year <= last_year
    )
    header = "River,Region,Latitude,Longitude,Year,Spawners,Conservation limit (spawners)\n"
    return header + "".join(rows)


def add(folder, text, river=None, name="data.csv"):
    (path := folder / name).write_text(text, encoding="utf-8")
    api.import_river(path, river)


def rivers_of(found):
    return {x["name"]: x for x in found["rivers"]}


def entry_of(name):
    return next(x for x in draft_round(stored_only).entries if x.name == name)
