"""Check one detail under one traffic by the codes that it asks for."""

from spanlife.codes.settings import CheckedBridge, CheckedDetail
from spanlife.codes.stage import check_codes
from spanlife.cycles.loading import Loading
from spanlife.results.step_file import Result
from spanlife.study.step import Step, run
from spanlife.traffic.summary import TrafficSummary


def main(step: Step) -> None:
    loading = Loading.from_dict(step.read("crossing").data["loading"])
    traffic = TrafficSummary.from_dict(step.read("traffic").data)
    detail = CheckedDetail.pick(step.settings)
    if step.inputs["influence"]:
        detail = detail.with_file(step.path("influence"))
    step.write("checks", Result.of(check_codes(loading, traffic, CheckedBridge.pick(step.settings), detail)))


if __name__ == "__main__":
    run(main, __doc__, inputs=["crossing", "traffic", "influence"], outputs=["checks"])
