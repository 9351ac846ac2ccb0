"""What inspections, plans and the stress margin add to a detail's reliability step, and a stock's β.

python -m benchmarks.inspections
"""

import json
import tempfile
from functools import partial
from pathlib import Path
from unittest.mock import patch

import pandas as pd

import spanlife
from benchmarks.timing import ROOT, Targets, run_python, timed, timed_in_turns
from spanlife.core.exposure import Exposure
from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.reliability.detail import detail_reliability
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.inspections.settings import InspectionOptions
from spanlife.reliability.judgement import Judgement
from spanlife.reliability.limit_states import FixedCurve
from spanlife.reliability.sampled import SampledAssessment
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.reliability.spectrum_damage import SpectrumDamage
from spanlife.resistance.catalogue import catalogue_curve
from spanlife.resistance.design import design_curve
from spanlife.resistance.design_curve import DesignCurve
from spanlife.resistance.draws import curve_draws
from spanlife.results.step_file import Result, write_result
from spanlife.traffic.synthetic.generator import generate

#: An invented detail that fails on every curve, so that each case gets its plans.
PLAIN = {
    "stress_per_effect": 0.022,
    "curves": ["en1993_90"],
    "adtt": [2500, 5000],
    "years_served": 45,
    "design_life": 100,
}
INSPECTED = PLAIN | {
    "thickness_mm": 20,
    "inspections": [{"age": 30, "method": "visual"}, {"age": 40, "method": "magnetic"}],
}
CATALOGUE = DesignCurve("en1993_90", catalogue_curve("en1993_90"))


def month_of_traffic():
    vehicles = generate("br381", days=28)
    cycles = spanlife.crossing_cycles(vehicles, [28], "moment", 14, {1: 1, 2: 0.5})
    exposure = Exposure(28, len(vehicles) / 28, len(vehicles))
    return Loading(Spectrum(cycles.ranges, cycles.counts).compressed(), "kNm", exposure)


def fitted_curve():
    fit = spanlife.fit(pd.read_csv(ROOT / "resources/example/tests/stahring.csv"), "least_squares")
    design = design_curve(fit)
    return DesignCurve("stahring/least_squares", design.curve, draws=curve_draws(fit, design))


def assess(loading, curves, settings, explained=True):
    groups = StressOptions.pick(settings), ServiceOptions.pick(settings), ReliabilityOptions()
    inspections = InspectionOptions.pick(settings).inspections
    return detail_reliability(loading, curves, *groups, 1, inspections, explained)


def without_margin(work):
    with patch.object(Judgement, "stress_margin", None):
        return work()


def step_seconds(loading, settings):
    """The least processor time of the script, from its start to its result file."""
    with tempfile.TemporaryDirectory() as folder:
        write_result(Path(folder, "crossing.json"), Result(data={"loading": loading.to_dict()}))
        given = json.dumps(settings | {"fixed_curves": {CATALOGUE.name: CATALOGUE.curve.to_dict()}})
        arguments = "--crossing", "crossing.json", "--reliability", "beta.json", "--settings", given
        script = ROOT / "scripts" / "reliability.py"
        return min(run_python(script, *arguments, folder=folder).seconds for _ in range(3))


def added_work(loading, curves):
    """The seconds of the assessment alone, without and with all that inspections and the margin bring."""
    bare = partial(without_margin, partial(assess, loading, curves, PLAIN))
    (_, before), (findings, after) = timed_in_turns([bare, partial(assess, loading, curves, INSPECTED)], 5)
    assert len(findings.tables["inspection_plans"]) == 4 * len(curves)
    print(
        f"{', '.join(curve.name for curve in curves)}: {1000 * before:.0f} ms, and then {1000 * after:.0f} ms"
    )
    return before, after


def by_sampling(loading):
    options, ranges = ReliabilityOptions(), loading.spectrum.ranges * PLAIN["stress_per_effect"]
    limit = FixedCurve.of(SpectrumDamage(ranges, loading.spectrum.counts).on_curve(CATALOGUE.curve), options)
    horizon = Horizon.of(ServiceOptions.pick(PLAIN | {"adtt": [2500]}), loading.exposure)
    return SampledAssessment(limit.state, horizon, options, seed=1).design.beta[0]


def main(targets):
    loading = month_of_traffic()
    before, after = added_work(loading, [CATALOGUE])
    step = step_seconds(loading, PLAIN)
    targets.at_most(
        f"added to a catalogue curve's step of {step:.2f} s", 100 * (after - before) / step, 50, "%"
    )
    before, after = added_work(loading, [CATALOGUE, fitted_curve()])
    targets.at_most("added to the assessment alone, with a fitted curve", 100 * (after / before - 1), 50, "%")

    row, seconds = timed(partial(assess, loading, [CATALOGUE], PLAIN | {"adtt": [2500]}, explained=False), 20)
    sampled, slower = timed(partial(by_sampling, loading), 3)
    print(f"A stock's detail gets β, verdict, target year and margin in {1000 * seconds:.1f} ms")
    targets.at_least("  speed over sampling β alone", slower / seconds, 5, "times")
    targets.agrees("  its β", row.tables["reliability"][0]["beta_exact"], sampled, absolute=0.03)


if __name__ == "__main__":
    with Targets() as checked:
        main(checked)
