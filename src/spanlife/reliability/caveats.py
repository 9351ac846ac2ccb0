"""What must be said beside a reliability index: the `note` of its row, and caveats."""

import math
from collections.abc import Iterator

from spanlife.core.caveat import Caveat
from spanlife.core.table_spec import Row
from spanlife.damage.sampling_error import SamplingError
from spanlife.reliability.assessment import MEETS, NO_DAMAGE, UNDECIDED
from spanlife.reliability.inspections.caveats import inspection_caveats
from spanlife.reliability.judgement import Judgement
from spanlife.reliability.sampling.weighted import TOLERANCE

#: FORM alone is off by up to 0.1. A gap of more than this between the two indexes comes from the fit.
LARGE_GAP = 0.3
#: `beta` is called unsteady where its standard error is above this.
LARGE_ERROR = 1.5 * TOLERANCE


def row_note(judgement: Judgement, row: Row) -> str:
    assessment, case = judgement.assessment, judgement.case
    if judgement.verdict == NO_DAMAGE:
        return "No draw does damage, even with the variables spread seven times as widely, so β has no value."
    notes = []
    if not assessment.design.converged[case]:
        low, high = assessment.bounds(case)
        known = [f"above {math.floor(low * 10) / 10:.1f}"] if math.isfinite(low) else []
        known += [f"below {math.ceil(high * 10) / 10:.1f}"] if math.isfinite(high) else []
        bound = f"; it lies {' and '.join(known)}" if known else ""
        notes.append(f"{assessment.why_undetermined(case)[0]}, so beta_exact is not given{bound}.")
    elif judgement.verdict == UNDECIDED:
        notes.append("β is within two standard errors of the target.")
    if row["zero_share"]:
        zeros = f"{100 * row['zero_share']:.4g}% of the draws do no damage"
        if assessment.fit is None:
            notes.append(f"{zeros}, which leaves too few for the lognormal fit behind beta.")
        else:
            notes.append(f"{zeros}; they count as survivals, and the lognormal is fitted to the others.")
    if abs(row["beta"] - row["beta_exact"]) > LARGE_GAP:
        notes.append("The lognormal fit misjudges the damage's tail: rely on beta_exact, not on beta.")
    if row["beta_error"] > LARGE_ERROR:
        notes.append(f"beta moves by about {row['beta_error']:.2f} from seed to seed.")
    return " ".join(notes)


def index_caveats(judgement: Judgement, record: SamplingError) -> Iterator[Caveat]:
    """Why the verdict on β needs an engineer's attention. `record` is the error of the recorded damage.

    A text holds nothing that changes with the ADTT, so that one cause is said once.
    """
    assessment, case, target = judgement.assessment, judgement.case, judgement.target
    exact, fitted = (
        assessment.design.beta[case],
        assessment.fitted_beta(assessment.horizon.design_scales)[case],
    )
    is_busiest = case == assessment.horizon.busiest  # a lighter traffic never decides
    if judgement.verdict == UNDECIDED and math.isnan(exact):
        cause, cure = assessment.why_undetermined(case)
        yield Caveat.warning("beta_undetermined", f"{cause}, so there is no verdict. {cure}")
    elif is_busiest and judgement.verdict == UNDECIDED:
        text = f"β is too near the target of {target:g} for a verdict, given its sampling error."
        yield Caveat.warning("beta_near_target", text)
    elif is_busiest and judgement.verdict == MEETS and judgement.beta_with(record.high) < target:
        yield record.doubt("reliability index")
    elif judgement.verdict != MEETS and exact < target <= fitted:
        text = (
            f"The β of the lognormal fit would meet the target of {target:g}, but the exact β does not. The "
            "exact one decides: the fit understates the rare cases in which the damage is large."
        )
        yield Caveat.note("lognormal_fit_passes", text)
    yield from inspection_caveats(judgement)
