"""Recommend one of a dataset's fits, from their statuses, held-out scores and known calibration."""

from spanlife.resistance.fitted import Fit
from spanlife.resistance.recommend import is_calibrated, recommend
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    fits = [Fit.from_dict(result.data) for result in step.read_all("fits")]
    choice = recommend(fits, score_all=True)
    summary = {"method": choice.fit and choice.fit.method, "reason": choice.reason}
    unscored = {"held_out": 0, "log_score": None, "lead": None, "lead_error": None}
    scores = [
        {"method": fit.method, "status": fit.status, "calibrated": is_calibrated(fit)}
        | (vars(choice.scores[fit.method]) if fit.method in choice.scores else unscored)
        | {"recommended": fit is choice.fit}
        for fit in fits
    ]
    warnings = [] if choice.fit and is_calibrated(choice.fit) else [choice.reason]
    step.write(
        "recommendation", Result({"recommendations": [summary], "method_scores": scores}, summary, warnings)
    )


if __name__ == "__main__":
    run(main, __doc__, inputs=["fits"], outputs=["recommendation"])
