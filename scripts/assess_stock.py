"""Assess a batch of a stock's details under one traffic. Settings: rows, curves, fixed_curves and seed."""

from spanlife.results.step_file import Result
from spanlife.study.curves import named_curves
from spanlife.study.step import Step, run
from spanlife.study.stock_assessment import StockAssessment, StoredVehicles
from spanlife.traffic.summary import TrafficSummary


def main(step: Step) -> None:
    traffic = TrafficSummary.from_dict(step.read("traffic").data)
    vehicles = StoredVehicles(step.path("vehicles"), traffic.exposure.vehicles or 0)
    curves = {curve.name: curve for curve in named_curves(step)}
    assessment = StockAssessment(vehicles, traffic, curves, step.settings.get("seed", 1))
    findings, problems = assessment.of_rows(step.settings["rows"])
    step.problems.extend(problems)
    step.write("assessed", Result.of(findings))


if __name__ == "__main__":
    inputs = ["vehicles", "traffic", "designs", "recommendations", "influence"]
    run(main, __doc__, inputs=inputs, outputs=["assessed"])
