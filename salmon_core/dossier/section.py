"""One answer as a slide or a chapter shows it."""

from dataclasses import dataclass, field

import pandas as pd
import plotly.graph_objects as go

from salmon_core.abundance.provenance import convergence_warnings
from salmon_core.fitting.fit import Fit
from salmon_core.language.told import Told


@dataclass
class Section:
    title: str
    answer: str = ""  # empty where the data allow none; `parts` then says why
    figure: go.Figure | None = None  # these two stay with the answer
    table: pd.DataFrame | None = None
    note: str = ""  # the user's own
    warnings: list[str] = field(default_factory=list)
    gist: str = ""  # what a slide and a summary say after the answer
    parts: list[str | go.Figure | pd.DataFrame] = field(default_factory=list)  # in a report only
    numbers: dict[str, pd.DataFrame] = field(default_factory=dict)  # sheets of the workbook
    fits: dict[str, Fit] = field(default_factory=dict)
    methods: list[str] = field(default_factory=list)

    def say(self, words: Told) -> None:
        self.answer = words.answer
        self.warnings += words.warnings
        self.parts.append(" ".join(note for note in words.notes if note not in self.gist))

    def rests_on(self, name: str, fit: Fit | None) -> None:
        if fit:
            self.fits[name] = fit
            self.warnings += convergence_warnings(fit.convergence)
