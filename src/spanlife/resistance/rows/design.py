"""Each fit's design curve: as a row, and as the object that the damage and reliability stages take."""

from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.resistance import tables
from spanlife.resistance.caveats import dataset_caveats
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.curve_names import FittedName
from spanlife.resistance.design import Design, design_curve, papers_curve, unsafe_percent
from spanlife.resistance.design_curve import DesignCurve
from spanlife.resistance.draws import curve_draws, independent_share
from spanlife.resistance.fitted import Fit


def design_findings(dataset: str, fits: list[Fit]) -> tuple[Findings, list[DesignCurve]]:
    """The findings hold the caveats of all the dataset's fits, since this step sees them all."""
    designs = {fit.method: design_curve(fit) for fit in fits}
    findings = Findings(caveats=dataset_caveats(fits, designs))
    findings.add(tables.DESIGN_CURVES, map(_row, fits, designs.values()))
    curves = [
        DesignCurve(
            name=str(FittedName(dataset, fit.method)),
            curve=design.curve if design else None,
            dataset=dataset,
            method=fit.method,
            status=fit.status,
            message=fit.message,
            draws=curve_draws(fit, design) if design else None,
            independent_share=independent_share(fit),
            caveats=tuple(one for one in findings.caveats if one.subject.method in (None, fit.method)),
        )
        for fit, design in zip(fits, designs.values(), strict=True)
    ]
    return findings, curves


def _row(fit: Fit, design: Design | None) -> Row:
    curve = design.curve if design else None
    shortest, longest = fit.tested_lives if design else (None, None)
    return {
        "method": fit.method,
        "status": fit.status,
        **_shape(fit, curve),
        "median_limit": design and design.median_limit,
        "slope_below_knee": curve.slopes[1] if curve and curve.knee_cycles else None,
        "reference_cycles": curve and curve.reference_cycles,
        "lowest_tested_stress": curve and curve.lowest_tested_stress,
        "shortest_life": shortest,
        "longest_life": longest,
        "rule": design.rule if design else f"No curve. {fit.message}",
        **{f"paper_{name}": value for name, value in _shape(fit, papers_curve(fit)).items()},
    }


def _shape(fit: Fit, curve: SNCurve | None) -> Row:
    knee = curve.knee_cycles[0] if curve and curve.knee_cycles else None
    return {
        "slope": curve and curve.slopes[0],
        "knee_cycles": knee,
        "knee_stress": float(curve.stress(knee)) if curve and knee else None,
        "reference_stress": curve and curve.reference_stress,
        "unsafe_percent": curve and unsafe_percent(fit, curve),
    }
