"""The comparison with code curves, as table rows and caveats."""

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.resistance import tables
from spanlife.resistance.comparison import LONGEST_LIFE, Comparison, compare, failures_below, propose
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.curve_settings import Proposal
from spanlife.resistance.fitted import Fit
from spanlife.resistance.rows.quantiles import LIVES

#: The life at which Toasa Caiza et al. compare curves, in their Tables 4 and 6.
_QUOTED_LIFE = 5e6


def comparison_findings(fits: list[Fit], curves: dict[str, SNCurve], proposals: list[Proposal]) -> Findings:
    rows = comparison_rows(fits, curves)
    findings = Findings(caveats=comparison_caveats(rows))
    findings.add(tables.CODE_COMPARISON, rows)
    findings.add(tables.PROPOSALS, proposal_rows(fits, proposals))
    findings.add(tables.COMPARISON_CURVES, curve_rows(fits, curves))
    return findings


def comparison_rows(fits: list[Fit], curves: dict[str, SNCurve]) -> list[Row]:
    """One row per fit and curve. The failures are counted for an unfit fit too."""
    rows = []
    for fit in fits if curves else []:
        found = [None] * len(curves) if fit.model is None else compare(fit, list(curves.values()))
        for (name, curve), comparison in zip(curves.items(), found, strict=True):
            stretches = comparison.stretches if comparison else []
            rows.append(
                {
                    "method": fit.method,
                    "curve": name,
                    "status": fit.status,
                    "verdict": _verdict(comparison),
                    "excess_percent": comparison and comparison.excess,
                    "excess_cycles": comparison and comparison.excess_cycles,
                    "extrapolated_excess_percent": comparison and comparison.extrapolated_excess,
                    "above_from": stretches[0][0] if stretches else None,
                    "above_to": stretches[-1][1] if stretches else None,
                    "above_at": "; ".join(f"{_life(start)} to {_life(end)}" for start, end in stretches),
                    "failures": len(fit.tests.without_retests.failures),
                    "failures_below": failures_below(curve, fit.tests),
                    "curve_stress_5e6": float(curve.stress(_QUOTED_LIFE)),
                    "fitted_stress_5e6": fit.stress(_QUOTED_LIFE, 0.05),
                    "curve_probability": curve.probability,
                    "source": curve.source,
                }
            )
    return rows


def comparison_caveats(rows: list[Row]) -> list[Caveat]:
    """One warning per characteristic curve that lies above a 5% curve where tests failed."""
    caveats = []
    for name in dict.fromkeys(row["curve"] for row in rows if row["curve_probability"] < 0.5):
        own = [row for row in rows if row["curve"] == name]
        above = [row for row in own if row["verdict"] == "above"]
        count = f"{own[0]['failures_below']} of {own[0]['failures']} failures fall below it."
        if above:
            worst = max(above, key=lambda row: row["excess_percent"])
            text = (
                f"The curve lies above the 5% curve of {', '.join(row['method'] for row in above)}, "
                f"by up to {worst['excess_percent']:.1f}% in stress at {_life(worst['excess_cycles'])} "
                f"cycles. {count}"
            )
            caveats.append(Caveat.warning("curve_above_tests", text).about(curve=name))
        elif own[0]["failures_below"] and all(row["status"] == "unfit" for row in own):
            text = f"No fit can judge the curve, but {count}"
            caveats.append(Caveat.warning("curve_above_tests", text).about(curve=name))
    return caveats


def proposal_rows(fits: list[Fit], proposals: list[Proposal]) -> list[Row]:
    rows = []
    for fit in fits:
        for shape in proposals:
            found = propose(fit, shape.knee_cycles, shape.slope)
            rows.append(
                {
                    "method": fit.method,
                    "status": fit.status,
                    "knee_cycles": shape.knee_cycles,
                    "slope": shape.slope,
                    "slope_below_knee": 2 * shape.slope - 1,
                    "knee_stress": found and found.curve.reference_stress,
                    "touches_at": found and found.touches_at,
                    "extrapolated": found and found.extrapolated,
                    "failures": len(fit.tests.without_retests.failures),
                    "failures_below": found and failures_below(found.curve, fit.tests),
                    "note": _proposal_note(fit, shape, found is not None),
                }
            )
    return rows


def curve_rows(fits: list[Fit], curves: dict[str, SNCurve]) -> list[Row]:
    """Each curve at its corners and at the lives of the strengths table. It is straight between them."""
    tested = [life for fit in fits for life in fit.tests.failures.cycles]
    ends = [min([1e4, *tested]), max([LONGEST_LIFE, *tested])]
    return [
        {"curve": name, "cycles": life, "stress": float(curve.stress(life))}
        for name, curve in curves.items()
        for life in np.unique([*ends, *LIVES, *curve.knee_cycles, curve.cutoff_cycles or ends[1]]).tolist()
    ]


def _verdict(comparison: Comparison | None) -> str:
    if comparison is None:
        return "no fit"
    if comparison.excess > 1e-6:
        return "above"
    return "above beyond the tests" if comparison.stretches else "below"


def _proposal_note(fit: Fit, shape: Proposal, found: bool) -> str:
    if fit.model is None:
        return f"No curve. {fit.message}"
    if not found:
        return "The model has no positive 5% stress at this knee. Choose knee_cycles nearer the tested lives."
    first, last = fit.failed_lives
    if first <= shape.knee_cycles <= last:
        return ""
    return f"The knee lies outside the lives at which tests failed, {_life(first)} to {_life(last)} cycles."


def _life(cycles: float) -> str:
    return f"{cycles:.2g}".replace("e+0", "e").replace("e+", "e")
