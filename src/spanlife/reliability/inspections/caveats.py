"""What must be said beside a β that rests on inspections."""

from collections.abc import Iterator
from itertools import pairwise

from spanlife.core.caveat import Caveat
from spanlife.reliability.assessment import MEETS
from spanlife.reliability.inspections.updating import LEAST_SURVIVAL
from spanlife.reliability.judgement import Judgement

#: Within this many years, a crack and the surface over it hardly change.
LEAST_GAP = 0.5
#: A smaller rise of β does not show in its printed value.
LEAST_GAIN = 0.005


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
    if (
        judgement.verdict == MEETS
        and life.beta - judgement.assessment.design.beta[judgement.case] < LEAST_GAIN
    ):
        yield Caveat.warning(
            "inspections_add_nothing",
            "The inspections hardly raise β, yet with them the nominal life and its partial factors no "
            "longer decide. Remove them to have that life judged too.",
        )
    searches = sorted(one.age for one in record.inspections if one.detection)
    if record.crack_path and any(later - earlier < LEAST_GAP for earlier, later in pairwise(searches)):
        yield Caveat.warning(
            "inspections_close_together",
            "Two inspections are less than half a year apart. Each is credited in full, although a crack "
            "that one misses is likely to escape the other too. List only the better of them.",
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
            "credited with survival alone. That holds only if a failure would have been seen. If it is a "
            "weld, set `welded: true`.",
        )
    elif not record.thickness_mm and any(one.detection for one in record.inspections):
        yield Caveat.warning(
            "no_thickness",
            "Without `thickness_mm`, the inspections are credited with survival alone, as if they were "
            "visual. Give the plate's thickness to credit them with finding no crack.",
        )
