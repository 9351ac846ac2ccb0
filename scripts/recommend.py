"""Recommend one of a dataset's fits, and score each method on held-out tests."""

from spanlife.resistance.fitted import Fit
from spanlife.resistance.recommend import recommend
from spanlife.resistance.rows.recommendation import recommendation_findings
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    fits = [Fit.from_dict(result.data) for result in step.read_all("fits")]
    choice = recommend(fits)
    chosen = {"method": choice.method, "reason": choice.reason}
    step.write("recommendation", Result.of(recommendation_findings(fits, choice), chosen))


if __name__ == "__main__":
    run(main, __doc__, inputs=["fits"], outputs=["recommendation"])
