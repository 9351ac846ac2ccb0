"""The recommended method, the reason for it, and each method's score on held-out tests."""

from spanlife.core.caveat import Caveat
from spanlife.core.findings import Findings
from spanlife.resistance import tables
from spanlife.resistance.fitted import Fit
from spanlife.resistance.held_out import score_methods
from spanlife.resistance.recommend import Recommendation, is_calibrated

_UNSCORED = {"held_out": 0, "log_score": None, "lead": None, "lead_error": None}


def recommendation_findings(fits: list[Fit], choice: Recommendation) -> Findings:
    findings, scores = Findings(), score_methods(fits, choice.fit) if choice.fit else {}
    findings.add(tables.RECOMMENDATIONS, [{"method": choice.method, "reason": choice.reason}])
    for fit in fits:
        score = vars(scores[fit.method]) if fit.method in scores else _UNSCORED
        row = {"method": fit.method, "status": fit.status, "calibrated": is_calibrated(fit)}
        findings.add(tables.METHOD_SCORES, [row | score | {"recommended": fit is choice.fit}])
    if choice.fit and not is_calibrated(choice.fit):
        findings.caveats.append(Caveat.warning("uncalibrated_method", choice.reason))
    return findings
