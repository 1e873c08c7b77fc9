"""Plain explanations of the technical terms."""

from salmon_core.language import N_

# Subject -> term -> explanation.
GLOSSARY = {
    "uncertainty": {
        N_("Median"): N_("The middle estimate: the truth is as likely above it as below."),
        N_("95% interval"): N_(
            "The range that holds the truth 19 times in 20, if the model is right."
        ),
        N_("Fit"): N_("Finding the values of a model's unknowns that agree with the data."),
        N_("Prior"): N_("What is taken as plausible before looking at the data."),
        N_("Posterior draws"): N_(
            "Thousands of sets of values that agree with the data. Their spread is the uncertainty."
        ),
        N_("Convergence"): N_(
            "Separate runs of a fit gave the same answer. R-hat compares the runs, effective "
            "draws measure their precision, and divergent steps signal trouble."
        ),
        N_("Data version"): N_(
            "Each import or edit of a river makes a new numbered version. Results name theirs."
        ),
    },
    "abundance": {
        N_("Fry"): N_("A salmon in its first weeks."),
        N_("Parr"): N_("A young salmon living in the river. 0+ parr hatched this year."),
        N_("Smolt"): N_("A young salmon leaving for the sea, usually aged one or two."),
        N_("Grilse (1SW) and MSW"): N_(
            "Adults that return after one winter at sea, and after several."
        ),
        N_("Spawners"): N_(
            "The adults left to breed after fishing and other losses. Also called escapement."
        ),
        N_("Redd"): N_("The nest that a female digs in the gravel."),
        N_("Mark and recapture"): N_(
            "Some fish are marked. Their share in a later catch tells how many fish the trap "
            "missed."
        ),
        N_("Electrofishing"): N_(
            "Catching parr with a weak current, in repeated passes or for five minutes."
        ),
        N_("Return rate"): N_("The share of one year's smolts or parr that come back as adults."),
        N_("Exploitation"): N_("The share of returning adults that is caught."),
    },
    "limit": {
        N_("Stock and recruits"): N_(
            "The eggs or spawners of one year, and the young that they produce."
        ),
        N_("Conservation limit"): N_(
            "The stock that a river should not fall under. A river has one: the limit adopted in "
            "Salar, else the official one, else the one fitted here, else that of its study."
        ),
        N_("Candidate limit"): N_(
            "The smallest stock that keeps the risk of a poor year of young fish acceptable, "
            "according to the river's data. It is not in force until it is adopted."
        ),
        N_("Carrying capacity (κ)"): N_(
            "The most young fish that the river supports in a typical year."
        ),
        N_("Density dependence"): N_(
            "The more young fish there are, the smaller the share that survives."
        ),
        N_("Beverton-Holt, Ricker, Deriso-Schnute"): N_(
            "Curves from stock to recruits. The first levels off, the second falls again, the "
            "third lies between."
        ),
        N_("Regimes and autocorrelation"): N_(
            "Recruitment may switch between a good and a poor level, and a year may resemble the "
            "one before."
        ),
        N_("Measurement error"): N_(
            "Stock and recruits are themselves estimates, not exact counts."
        ),
        N_("Residual"): N_("How far a year lies from what the model expected."),
        N_("LOO, WAIC and weights"): N_(
            "Scores of how well a model predicts years it has not seen; lower is better. Weights "
            "blend the models to predict best."
        ),
        N_("MSY"): N_(
            "Maximum sustainable yield: the largest catch that can be taken year after year."
        ),
    },
    "scenarios": {
        N_("Scenario"): N_(
            "A setting of the levers, run through 10,000 possible futures. It compares actions "
            "and is no forecast."
        ),
        N_("Restocking"): N_("Releasing eggs, fry or smolts from a hatchery."),
        N_("Passage"): N_("How easily adults get up a barrier, and smolts get down it."),
        N_("Wild share"): N_(
            "The share of fish that were born in the river, whatever their parents."
        ),
        N_("Hindcast"): N_(
            "A test: the model is fitted without the last years, then asked to predict them."
        ),
        N_("Seed"): N_("The number that fixes the random draws, so that a result can be repeated."),
    },
    "decision": {
        N_("Satisfaction"): N_(
            "How content a stakeholder is with an outcome, from 0% to 100%. Also called utility."
        ),
        N_("Regret"): N_(
            "The satisfaction that someone gives up by accepting an option in place of their "
            "favourite."
        ),
        N_("Compromise"): N_(
            "The option whose largest regret, over every reasonable stakeholder, is the smallest."
        ),
    },
    "ocean": {
        N_("Stock complex"): N_("The salmon of several countries or regions, assessed together."),
        N_("Pre-fishery abundance"): N_(
            "The fish alive in their first winter at sea, before any fishery."
        ),
        N_("Maturation"): N_("The share of those fish that return after this one winter."),
        N_("Synchrony"): N_("How far regions have their good and bad years together."),
        N_("Break year"): N_("A year when the regions' series shift to a new level."),
    },
}
