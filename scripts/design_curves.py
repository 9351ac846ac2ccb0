"""Linearise one dataset's fits to design curves."""

from spanlife.resistance.curve import SNCurve
from spanlife.resistance.design import TOLERATED_EXCESS, design_curve, papers_curve, unsafe_percent
from spanlife.resistance.draws import curve_draws
from spanlife.resistance.fitted import Fit
from spanlife.results.step_file import Result, Row
from spanlife.study.step import Step, run


def columns(fit: Fit, curve: SNCurve | None, prefix: str = "") -> Row:
    knee = curve.knee_cycles[0] if curve and curve.knee_cycles else None
    row = {
        "slope": curve and curve.slopes[0],
        "knee_cycles": knee,
        "knee_stress": float(curve.stress(knee)) if curve and knee else None,
        "reference_stress": curve and curve.reference_stress,
        "unsafe_percent": curve and unsafe_percent(fit, curve),
    }
    return {prefix + name: value for name, value in row.items()}


def main(step: Step) -> None:
    rows, data, warnings = [], {}, []
    for result in step.read_all("fits"):
        fit = Fit.from_dict(result.data)
        design = design_curve(fit)
        curve = design.curve if design else None
        row: Row = {"method": fit.method, "status": fit.status} | columns(fit, curve)
        row["median_limit"] = design and design.median_limit
        row["slope_below_knee"] = curve.slopes[1] if curve and curve.knee_cycles else None
        row["reference_cycles"] = curve and curve.reference_cycles
        row["lowest_tested_stress"] = curve and curve.lowest_tested_stress
        row["shortest_life"], row["longest_life"] = fit.tested_lives if design else (None, None)
        row["rule"] = design.rule if design else f"No curve. {fit.message}"
        rows.append(row | columns(fit, papers_curve(fit), "paper_"))
        doubts = list(design.warnings) if design else []
        if design and row["unsafe_percent"] > TOLERATED_EXCESS:
            doubts.append(
                f"The design curve lies up to {row['unsafe_percent']:.0f}% above the fitted 5% curve, over "
                "the lives at which tests failed."
            )
        warnings += [f"{fit.method}: {doubt}" for doubt in doubts]
        data[fit.method] = {
            "curve": curve and curve.to_dict(),
            "status": fit.status,
            "message": fit.message,
            "warnings": doubts,
            "draws": design and vars(curve_draws(fit, design)),
        }
    step.write("designs", Result({"design_curves": rows}, data, warnings))


if __name__ == "__main__":
    run(main, __doc__, inputs=["fits"], outputs=["designs"])
