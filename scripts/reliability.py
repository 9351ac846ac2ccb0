"""Reliability indexes of one detail, for each of its curves and each ADTT."""

from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.reliability.detail import assess_curve, report_missing_curve
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.rows import Findings
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.reliability.spectrum_damage import SpectrumDamage
from spanlife.results.step_file import Result
from spanlife.study.curves import named_curves
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    options = ReliabilityOptions.parse(step.settings.get("reliability") or {}, "reliability")
    traffic, seed = step.read("traffic").data, step.settings.get("seed", 1)
    horizon = Horizon.of(ServiceOptions.pick(step.settings), traffic["days"], traffic["adtt"])
    effects = Spectrum(**step.read("crossing").data["spectrum"])
    damage = SpectrumDamage(
        effects.ranges * StressOptions.pick(step.settings).stress_per_effect, effects.counts
    )
    findings = Findings()
    for named in named_curves(step):
        if named.curve is None:
            report_missing_curve(findings, named.name, named.message, horizon, options)
        else:
            assess_curve(findings, named.name, named.draws or named.curve, damage, horizon, options, seed)
    step.write("reliability", Result(findings.tables, warnings=findings.warnings))


if __name__ == "__main__":
    run(main, __doc__, inputs=["crossing", "traffic", "designs", "recommendations"], outputs=["reliability"])
