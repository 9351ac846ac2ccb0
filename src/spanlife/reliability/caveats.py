"""What must be said beside a reliability index: the `note` of its row, and caveats."""

import math

from spanlife.core.caveat import Caveat
from spanlife.core.table_spec import Row
from spanlife.damage.sampling_error import SamplingError
from spanlife.reliability.assessment import MEETS, NO_DAMAGE, UNDECIDED, Assessment
from spanlife.reliability.sampling.weighted import TOLERANCE

#: FORM alone is off by up to 0.1. A gap of more than this between the two indexes comes from the fit.
LARGE_GAP = 0.3
#: `beta` is called unsteady where its standard error is above this.
LARGE_ERROR = 1.5 * TOLERANCE


def row_note(assessment: Assessment, case: int, row: Row) -> str:
    if row["verdict"] == NO_DAMAGE:
        return "No draw does damage, even with the variables spread seven times as widely, so β has no value."
    notes = []
    if not assessment.design.converged[case]:
        low, high = assessment.bounds(case)
        known = [f"above {math.floor(low * 10) / 10:.1f}"] if math.isfinite(low) else []
        known += [f"below {math.ceil(high * 10) / 10:.1f}"] if math.isfinite(high) else []
        bound = f"; it lies {' and '.join(known)}" if known else ""
        notes.append(f"{_cause(assessment, case)}, so beta_exact is not given{bound}.")
    elif row["verdict"] == UNDECIDED:
        notes.append("beta_exact is within two standard errors of the target.")
    if row["zero_share"]:
        zeros = f"{round(row['zero_share'] * row['draws'])} of {row['draws']} draws do no damage"
        if assessment.fit is None:
            notes.append(f"{zeros}, which leaves too few for the lognormal fit behind beta.")
        else:
            notes.append(f"{zeros}; they count as survivals, and the lognormal is fitted to the others.")
    if abs(row["beta"] - row["beta_exact"]) > LARGE_GAP:
        notes.append("The lognormal fit misjudges the damage's tail: rely on beta_exact, not on beta.")
    if row["beta_error"] > LARGE_ERROR:
        notes.append(f"beta moves by about {row['beta_error']:.2f} from seed to seed.")
    return " ".join(notes)


def index_caveats(assessment: Assessment, case: int, row: Row, record: SamplingError) -> list[Caveat]:
    """Why the verdict on β needs an engineer's attention, if it does."""
    beta, exact, target = row["beta"], row["beta_exact"], row["target"]
    if row["verdict"] == UNDECIDED and math.isnan(exact):
        cure = "Try another method's curve." if assessment.lacks_inputs(case) else "Try another seed."
        text = f"{_cause(assessment, case)}, so there is no verdict. {cure}"
        return [Caveat.warning("beta_undetermined", text)]
    if row["verdict"] == UNDECIDED:
        text = (
            f"β = {exact:.2f} ± {row['beta_exact_error']:.2f} is too near the target of {target:g} "
            "for a verdict."
        )
        return [Caveat.warning("beta_near_target", text)]
    worse = assessment.horizon.design_scales[case] + math.log(record.high)
    if row["verdict"] == MEETS and assessment.exact_beta(worse).beta[0] < target:
        return [record.doubt("β")]
    if exact < target <= beta:
        text = (
            f"The lognormal fit's β of {beta:.2f} would meet the target of {target:g}, "
            f"but the exact β of {exact:.2f}, which decides, does not."
        )
        return [Caveat.note("lognormal_fit_passes", text)]
    return []


def _cause(assessment: Assessment, case: int) -> str:
    if assessment.lacks_inputs(case):
        return "The fit's parameter sets are too few to show so rare a failure"
    return "Importance sampling did not converge"
