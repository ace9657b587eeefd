"""A finished comparison, as tables and sentences."""

from __future__ import annotations

from functools import cached_property

import pandas as pd

from aco_core.phrases import counted, duration, one_line, rounded
from aco_core.studies import paired_tests, verdicts
from aco_core.studies.compare import Comparison

_HITS = "Hit rate (95% interval)"
_LATEX = str.maketrans(
    {mark: f"\\{mark}" for mark in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {
        "<": "$<$",
        ">": "$>$",
        "|": "$|$",
        "×": r"$\times$",
        "†": r"$^\dagger$",
        "[": "{[}",
        "*": "{*}",
    }
    | {"α": r"$\alpha$", "β": r"$\beta$", "ρ": r"$\rho$", "Γ": r"$\Gamma$"}
)


class Compared:
    """What `compare` returns.

    Attributes
    ----------
    verdict : str
        One sentence.
    runs : DataFrame
        Every run: `data`, `contender`, `seed`, `w`, `gap`, `hit`, `tours`, `seconds`, all its
        settings, and the `version` and `engine` that made it.
    summary : DataFrame
        A row for each set and contender, as `aco-cluster compare --json` prints it.
    tests : DataFrame
        A row for each pair on each set. The `better` one has so many `wins`, and its gap is lower
        by `difference` on average. `effect` is the rank-biserial correlation, `p` is Wilcoxon's,
        `p_holm` is corrected for all rows, and `differs` says that it is below 1%.
    ranks : Series
        Each contender's mean rank across the sets.
    convergence : DataFrame
        The `median` gap after so many `tours`, between the quartiles `low` and `high`.
    latex : str
        The summary as a table for the package booktabs.
    """

    def __init__(self, study: Comparison) -> None:
        self.study = study

    def __repr__(self) -> str:
        return f"<Comparison of {self.study.completed:,} runs: {self.verdict}>"

    @cached_property
    def runs(self) -> pd.DataFrame:
        return self.study.table()

    @cached_property
    def summary(self) -> pd.DataFrame:
        return self.study.summary()

    @cached_property
    def tests(self) -> pd.DataFrame:
        return paired_tests.paired_tests(self.study)

    @cached_property
    def ranks(self) -> pd.Series[float]:
        return paired_tests.mean_ranks(self.study)

    @cached_property
    def convergence(self) -> pd.DataFrame:
        parts = [paired_tests.convergence(self.study, at) for at in range(len(self.study.sets))]
        return pd.concat(parts, ignore_index=True)

    @property
    def verdict(self) -> str:
        return verdicts.verdict(self.study, self.tests, self.ranks)

    def verdict_on(self, index: int) -> str:
        return verdicts.verdict_on(self.study, self.tests, index)

    def ranks_in_words(self) -> str:
        ranks = ", ".join(f"{title} ({rank:.3g})" for title, rank in self.ranks.items())
        return f"By mean rank: {ranks}."

    def runs_on(self, index: int) -> str:
        done = self.summary["runs"].iloc[self.study.cells_of(index)]
        runs = f"{done.min():,} to " * (done.nunique() > 1) + counted(done.max(), "run")
        return f"{runs} each, from seed {self.study.first_seed}."

    def budget_on(self, index: int) -> str:
        """Says so if all had the same effort."""
        if not self.study.budgets:
            return ""
        tours, seconds = self.study.budgets[index]
        effort = duration(seconds) if self.study.equal == "seconds" else f"{tours:,.0f} tours"
        return f"Each run had {effort}, and started again if it ended before those were spent."

    def readable(self, index: int) -> pd.DataFrame:
        """The summary of one set, spelled for reading."""
        rows = self.summary.iloc[self.study.cells_of(index)]
        rows = rows[rows["runs"] > 0]
        rates = rows[["hit_rate", "hit_low", "hit_high"]].to_numpy()
        deviations = rows["w_deviation"].mask(rows["w_deviation"] <= 1e-12 * rows["best_w"], 0)
        table = {
            "Contender": rows["algorithm"],
            _HITS: ["{:.0%} ({:.0%} to {:.0%})".format(*own) for own in rates],
            "Paper's hits": rows["paper_hit_rate"].map("{:.0%}".format, "ignore"),
            "Median gap": rows["median_gap"].map(percent),
            "Best W": rows["best_w"].map(rounded),
            "Median W": rows["median_w"].map(rounded),
            "Deviation": deviations.map(lambda one: rounded(one, 2), "ignore"),
            "Tours": rows["tours"].map("{:,.0f}".format),
            "Starts": rows["starts"].map("{:,.1f}".format) if self.study.equal else None,
            "Time": rows["seconds"].map(duration),
            "Centroid index": rows["centroid_index"].map("{:.2f}".format, "ignore"),
        }
        return pd.DataFrame(table).dropna(axis=1, how="all").fillna("")

    @property
    def latex(self) -> str:
        columns = ["Contender", _HITS, "Median gap", "Median W", "Tours", "Time"]
        lines = [r"\begin{tabular}{llrrrrr}", r"\toprule", _latex_row(["Set", *columns])]
        for index, (data, k) in enumerate(self.study.sets):
            lines.append(r"\midrule")
            unbeaten = verdicts.unbeaten_on(self.study, self.tests, index)
            rows = self.readable(index).reindex(columns=columns).to_numpy()
            for at, (title, *scores) in enumerate(rows):
                title += " †" * (title not in unbeaten)
                lines.append(_latex_row([f"{data.title}, K = {k}" * (at == 0), title, *scores]))
        notes = [self.runs_on(0)]
        if self.study.equal:
            unit = "seconds" if self.study.equal == "seconds" else "tours"
            notes.append(f"On each set all had equal {unit}, with restarts.")
        notes.append("† Beaten by another (Wilcoxon's test with Holm's correction, at 1%).")
        notes += [self.ranks_in_words()] * bool(self.study.sets[1:])
        note = one_line(" ".join(notes)).translate(_LATEX)
        lines += [
            r"\bottomrule",
            rf"\multicolumn{{7}}{{p{{0.9\linewidth}}}}{{\footnotesize {note}}}",
        ]
        spelled = [f"% {one_line(one.spelled())}" for one in self.study.contenders]
        return "\n".join([*spelled, *lines, r"\end{tabular}", ""])


def percent(part: float) -> str:
    """
    >>> percent(0.01234), percent(1e-9)
    ('1.2%', '0%')
    """
    return f"{rounded(round(100 * part, 5) + 0.0, 2)}%"


def _latex_row(cells: list[str]) -> str:
    return " & ".join(one_line(cell).translate(_LATEX) for cell in cells) + r" \\"
