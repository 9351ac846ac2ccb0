"""What must be said beside a β that rests on inspections."""

from collections.abc import Iterator

from spanlife.core.caveat import Caveat
from spanlife.reliability.assessment import MEETS
from spanlife.reliability.inspections.updating import LEAST_SURVIVAL
from spanlife.reliability.judgement import Judgement


def inspection_caveats(judgement: Judgement) -> Iterator[Caveat]:
    record, life = judgement.record, judgement.updated
    if record.inspections and record.last_age >= judgement.assessment.horizon.age:
        yield Caveat.warning(
            "inspections_not_credited",
            "The last inspection leaves no years until the design life, so the inspections are not credited. "
            "Set `design_life` to the age, from the opening, that the bridge should reach.",
        )
    if life is None:
        return
    if life.survival_excess < 0:
        yield Caveat.doubt(
            "survival_unlikely",
            f"By this model, fewer than {LEAST_SURVIVAL:.0%} of such details last until the inspection at "
            f"{record.last_age:g} years, so `beta_updated` rests on the model's far tail. Check the "
            "stresses, the curve and `past_growth`.",
        )
    if record.embedded:
        text = (
            "The deck's inspections are credited with survival alone, and only as far as a broken tendon, "
            "bar or stirrup would have been seen. Steel can break inside the concrete without a sign. Keep "
            "only inspections that would have shown it."
        )
        decisive = judgement.verdict == MEETS != judgement.assessment.verdict(judgement.case)
        yield Caveat.doubt("failure_unseen", text) if decisive else Caveat.warning("survival_only", text)
    elif not record.welded:
        yield Caveat.warning(
            "survival_only",
            "A detail that is not welded spends much of its life without a crack, so its inspections are "
            "credited with survival alone. That holds only if a failure would have been seen.",
        )
    elif not record.thickness_mm and any(one.detection for one in record.inspections):
        yield Caveat.warning(
            "no_thickness",
            "Without `thickness_mm`, the inspections are credited with survival alone, as if they were "
            "visual. Give the plate's thickness to credit them with finding no crack.",
        )
