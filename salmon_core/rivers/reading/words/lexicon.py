"""The words that Salar understands in a header or a label, in English and French, and the
commonest in Norwegian.

Phrases are separated by commas. Case, accents, plurals and small words such as "of" and "de" do
not matter. A word that is not here is never dropped: its column is left out and named.
"""

# fmt: off

# Columns that say which row this is, as opposed to how many fish there were.
ROLES = {
    "year": "year, yr, an, année, run year, return year, année de retour, calendar year, season, "
            "saison, campagne, catch year, survey year, année de capture, année civile, "
            "année de remontée, from year, from, depuis, à partir de, år, sesong",
    "smolt_year": "smolt year, smolt migration year, smolt cohort, smolt class, année smolt, "
                  "année de dévalaison, année de smoltification, cohorte de smolts",
    "parr_year": "parr year, parr 0+ year, 0+ parr year, année tacon, année tacon 0+",
    "brood_year": "brood year, spawning year, année de ponte, année de reproduction, "
                  "année de frai, cohort, cohorte, brood, by",
    "date": "date, day, jour, datetime, date time, date heure, date et heure, timestamp, "
            "horodatage, survey date, sample date, sampling date, catch date, capture date, "
            "event date, visit date, date de passage, date de pêche, date de capture, "
            "date d'observation, date de comptage, date de déversement, date caught, "
            "week ending, week starting, week beginning, week commencing, dato",
    "week": "week, semaine, wk, iso week, uke",
    "month": "month, mois, måned",
    "river": "river, rivière, fleuve, cours d'eau, watercourse, population, stock, elv, "
             "vassdrag, vassdragsnavn, stream, district, tributary, affluent, ruisseau",
    "species": "species, espèce, taxon, sp, spp, common name, nom commun, scientific name, art",
    "zone": "zone, sector, secteur, reach, beat, tronçon",
    "site": "site, station, place, lieu, location, counter, compteur, station de comptage",
    "pass": "pass, passage, run, fishing run, removal, shock, sweep, numéro de passage",
    "stage": "stage, stade, life stage, stade de vie, écophase",
    "group": "group, groupe, sea age, âge de mer, âge marin, sea winters, hivers de mer, "
             "weight class, size class, classe de poids",
    "age": "age, total age, âge total, age class, classe d'âge, age group",
    "origin": "origin, origine",
    "sex": "sex, sexe",
    "direction": "direction, sens, sens de migration, sens de passage, movement, dir",
    "fate": "fate, devenir, outcome, disposition",
    "variable": "variable, indicator, indicateur, type, metric, measure, mesure, series, "
                "category, catégorie, statistic, statistique, unit, unité",
    "fish": "length, longueur, taille, fork length, longueur fourche, weight, poids, masse, tag, "
            "pit tag, marque, fish id, id poisson, individual id",
    "redd": "redd id, redd number, redd no, redd code, redd ref, id frayère, numéro de frayère, "
            "code frayère",
    "sum": "",  # only at the user's word: its rows are added up
    "day_first": "", "month_first": "",  # likewise: dates, in that order
    "dam": "barrier, ouvrage, dam, barrage, weir, seuil, obstacle",
    "order": "order, ordre, rank, rang, order from sea, rang depuis la mer, distance from sea, "
             "distance to sea, distance à la mer, distance mer, from sea",
}
# Words that a role's header may also carry.
ROLE_EXTRAS = (
    "name, nom, navn, code, libellé, no, n, number, numéro, id, mm, cm, g, kg, km, yyyy, aaaa, dd, "
    "jj"
)

SALMON = (
    "salmon, atlantic salmon, saumon, saumon atlantique, salmo salar, s salar, sat, sal, laks, "
    "atlantic salmon salmo salar, saumon atlantique salmo salar"
)

# facet -> value -> phrases. A header holds at most one value of each facet.
FACETS = {
    "stage": {
        "adults": "adults, adultes, returns, retours, remontées, run, run size, returning",
        "spawners": "spawners, géniteurs, escapement, échappement, reproducteurs, spawning stock, "
                    "esc, gytefisk, gytelaks",
        "eggs": "eggs, œufs, egg deposition, dépose d'œufs, ova, œufs déposés, eggs deposited",
        "unfed_fry": "unfed fry, alevins non nourris, alevins vésiculés",
        "fry": "fry, alevins, fed fry, alevins nourris",
        "parr": "parr, tacons, juveniles",
        "smolts": "smolts, saumoneaux",
    },
    "young": {"0+": "0+, age 0+, age 0, yoy, young of the year", "older": "older"},
    "measure": {
        "catch": "catch, catches, caught, prises, pris, captures, capturés, captured, fangst",
        "rod": "rod, angling, angler, ligne, pêche à la ligne, pêche sportive, pêche, sport, "
               "recreational, rod and line, pêchés",
        "kept": "kept, retained, killed, harvest, harvested, conservés, gardés, tués, prélevés, "
                "avlivet, avliva",
        "released": "released, relâchés, remis à l'eau, remises à l'eau, graciés, no kill, "
                    "catch and release, caught and released, c r, of which released, dont "
                    "relâchés, "
                    "dont remis à l'eau, gjenutsatt",
        "trap": "trap, trapped, piège, piégés, piégeage, trapping",
        "counter": "counter, compteur, vidéocomptage, comptage vidéo, video count, fishway, "
                   "passe à poissons, passages, station de comptage, net count, comptage net",
        "stocked": "stocked, stocking, déversés, déversements, repeuplement, repeuplés, "
                   "alevinage, lâchers, lâchés, planted, ensemencés, ensemencement",
        "broodstock": "broodstock, brood stock, broodfish, stamfisk, géniteurs prélevés, "
                      "prélèvement de géniteurs",
        "rod_days": "rod days, days fished, fishing days, angler days, rod effort, jours de pêche",
        "temperature": "temperature, temp, water temperature, water temp, température de l'eau, "
                       "temperature c, temp c, water temperature c, water temp c, "
                       "température de l'eau c, temperatur",
        "flow": "flow, discharge, débit, flow m3/s, discharge m3/s, débit m3/s, flow m3s, "
                "flow cumecs, vannføring",
        "redds": "redds, frayères, nids, gytegroper",
        "area": "area, surface, superficie, habitat, riffle equivalent, équivalent radier",
        "wetted_area_m2": "wetted area, surface mouillée, surface en eau",
        "latitude": "latitude, lat",
        "longitude": "longitude, lon, long",
        "region": "region",
        "limit": "conservation limit, limite de conservation",
        "exploitation": "exploitation, beskatning",
        "efficiency": "efficiency, efficacité, detection rate, taux de détection",
        "seen": "seen, vus, snorkel, snorkelling, diving, dive, drift dive, plongée",
    },
    "gear": {
        "net": "net, netting, drift net, driftnet, bag net, stake net, seine net, "
               "seine, draft net, gill net, net and coble, fixed engine, commercial, filet, "
               "professionnel, pêche professionnelle, garn, kilenot",
    },
    "summer": {"yes": "summer, été, estival, estivale"},
    "direction": {
        "up": "up, upstream, montaison, montant, montée, amont, ascending, oppgang",
        "down": "down, downstream, dévalaison, dévalant, descente, aval, avalaison, descending",
    },
    "group": {
        "1SW": "1SW, 1HM, grilse, castillons, madeleineaux, one sea winter, 1 sea winter",
        "MSW": "MSW, PHM, saumons de printemps, spring salmon, multi sea winter, rédibermarins",
        "small": "small, petits, under 3 kg, moins de 3 kg, smålaks",
        "medium": "medium, moyens, 3 to 7 kg, 3 à 7 kg, mellomlaks",
        "large": "large, grands, over 7 kg, plus de 7 kg, storlaks",
        **{f"{n}SW": f"{n}SW, {n}HM" for n in (2, 3, 4)},
    },
    "origin": {
        "wild": "wild, sauvages, natural, naturels",
        "stocked": "hatchery, élevage, pisciculture, écloserie, hatchery origin, stocked origin",
    },
    "sex": {"male": "males", "female": "females, femelles"},
    "month": {
        str(number): names for number, names in enumerate((
            "jan, january, janv, janvier", "feb, february, fév, févr, février", "mar, march",
            "apr, april, avr, avril", "may, mai", "jun, june, juin", "jul, july, juil, juillet",
            "aug, august, août", "sep, sept, september, septembre", "oct, october, octobre",
            "nov, november, novembre", "dec, december, décembre",
        ), start=1)
    },
    "statistic": {
        "median": "median, médiane",
        "lower": "lower, low, lcl, lci, inf, inférieure, bas, basse",
        "upper": "upper, high, ucl, uci, sup, supérieure, haut, haute",
        "min": "min, minimum",
        "max": "max, maximum",
        "cv": "cv, coefficient of variation",
        "se": "se, sd, standard error, standard deviation, std error, erreur type, écart type",
    },
    "form": {
        "rate": "rate, taux, share, proportion, prop, part, ratio, survival, survie",
        "index": "index, indice, cpue",
        "density": "density, densité, per m2, per 100 m2, per ha, per hectare, per km, per km2",
        "kg": "kg, weight kg, poids kg, weight in kg, poids en kg, in kg, en kg, vekt kg",
        "weight": "t, tonnes, lb, weight, poids, biomass, biomasse",
    },
    "percent": {"%": "%, percent, per cent, percentage, pct, pourcentage"},
    "multiple": {
        "1e3": "thousands, milliers, mille, 1000, x1000, 000, 000s, k",
        "1e6": "millions",
    },
    "area_unit": {"1": "m2, sq m", "100": "100 m2", "1e4": "ha, hectares", "1e6": "km2"},
}
# Words that add nothing to "a number of salmon", and are enough to head a column of them.
NUMBERS = (
    "n, nb, no, nbr, nbre, num, number, nombre, effectif, count, counted, comptage, comptés, "
    "fish, poissons, ind, individuals, individus, value, valeur, quantity, quantité, abundance, "
    f"abondance, estimate, estimated, estimation, estimés, total, tot, all, tous, global, "
    f"antall, totalt, daily count, {SALMON}"
)
SMALL_WORDS = (
    "a, at, au, by, annual, annuel, yearly, per year, par an, declared, déclarées, reported, ci, "
    "ic, bound, borne, likely, probable, daily"
)

# What decides whether rows may be added up across a column that Salar does not read.
SIDE_BY_SIDE = "counter, compteur"  # of one dam
PLACES = (
    "ladder, channel, fishway, passe, bank, rive, trap, piège, site, station, district, stream, "
    "tributary, river, rivière, catchment, bassin, affluent, fishery, pêcherie"
)
GEARS = "gear, method, fishery, type, engin, méthode, pêcherie, mode, redskap"
ROD_GEARS = (
    "rod, rod and line, ligne, fly, spin, spinner, spinning, lure, worm, bait, shrimp, prawn, "
    "other, all, mouche, cuiller, lancer, leurre, ver, appât, autre, flue, sluk, mark"
)
ASIDES = (
    "note, comment, remark, remarque, commentaire, observation, observer, observateur, angler, "
    "pêcheur, weather, météo, time, hour, heure, video, file, fichier, image, source"
)
ANGLERS = "angler, angler name, pêcheur, nom du pêcheur, member, membre, fisher, fisker"
STATUSES = "status, state, statut, état, fonctionnement"
OUT = ("down", "out", "off", "error", "erreur", "failed", "arret", "maintenance", "ko")
OUTAGES = (
    r"^h[./]?s\.?$|\b(out of (order|service|action)|outage|offline|not (working|operating|counting)"
    r"|(counter|camera|power) (down|off|out|failure|fault|cut)|fault|faulty|broken|breakdown"
    r"|hors.service|panne|compteur (hs|arrete)|ute av drift)\b"
)
SERIALS = "no, n, num, number, nr, id, row, record, numéro, ligne"
OTHER_SPECIES = (
    r"\b(trout|truites?|sewin|sjoorret|sjoaure|eels?|anguilles?|shad|aloses?|lampreys?|lamproies?"
    r"|pink salmon|pukkellaks)\b"
)
