"""A fit's quantile curves as table rows."""

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.resistance import tables
from spanlife.resistance.fitted import Fit

PROBABILITIES = (0.05, 0.5, 0.95)
LIVES = (1e5, 1e6, 2e6, 5e6, 1e7)


def quantile_findings(fits: list[Fit]) -> Findings:
    findings = Findings()
    for fit in fits:
        findings.add(tables.STRENGTHS, strengths(fit))
        findings.add(tables.QUANTILE_CURVES, quantile_curves(fit))
    return findings


def strengths(fit: Fit) -> list[Row]:
    """The stress at each of LIVES and PROBABILITIES, with a note on every empty or extrapolated cell."""
    return [row | {"note": _note(fit, row)} for row in _rows(fit, np.array(LIVES))]


def quantile_curves(fit: Fit) -> list[Row]:
    """The curves at the fit's `plotted_lives`; none for an unfit fit."""
    return [] if fit.model is None else _rows(fit, fit.plotted_lives)


def _rows(fit: Fit, lives: Floats) -> list[Row]:
    return [
        {
            "method": fit.method,
            "probability": probability,
            "cycles": life,
            "stress": stress if np.isfinite(stress) else None,
            "extrapolated": fit.model is not None and not fit.tested_lives[0] <= life <= fit.tested_lives[1],
        }
        for probability in PROBABILITIES
        for life, stress in zip(lives.tolist(), fit.stress(lives, probability).tolist(), strict=True)
    ]


def _note(fit: Fit, row: Row) -> str:
    if fit.model is None:
        return f"No curve. {fit.message}"
    if row["stress"] is None:
        return "The model has no positive stress for this life and probability."
    if not row["extrapolated"]:
        return ""
    first, last = fit.tested_lives
    note = f"Extrapolated: the tests cover {first:.2g} to {last:.2g} cycles.".replace("e+0", "e")
    if row["cycles"] > last and fit.limit is None and "limit_mu" in fit.parameters:
        note += " It leans on a fatigue limit that the tests do not determine; use the design curve."
    return note
