"""Miner damage and life of one detail under one traffic, for each of its curves and ADTTs."""

from collections import defaultdict

from spanlife.cycles.cycle_file import read_cycles
from spanlife.cycles.loading import Effects
from spanlife.damage.assessment import Assessment, Record
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.results.step_file import Result, Row
from spanlife.study.curves import NamedCurve, fitted_curves, named_curves
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    traffic, effects = step.read("traffic").data, Effects.from_dict(step.read("crossing").data)
    chosen = list({named.name: named for named in named_curves(step)}.values())
    methods = [named for named in fitted_curves(step) if named.dataset in {own.dataset for own in chosen}]
    assessment = Assessment(
        read_cycles(step.path("cycles")),
        [named.curve for named in chosen + methods if named.curve],
        effects,
        Record(traffic["kept"], traffic["days"], traffic["adtt"]),
        ServiceOptions.pick(step.settings),
        StressOptions.pick(step.settings).stress_per_effect,
    )
    common = [*assessment.caveats, *effects.caveats, *traffic["caveats"]]
    tables: dict[str, list[Row]] = defaultdict(list)
    warnings = list(assessment.caveats)
    for named in chosen:
        own, label = _caveats(named, assessment), {"curve": named.name}
        warnings += [f"Curve {named.name}: {caveat}" for caveat in own]
        tables["damage"] += [
            label | row | {"warnings": " ".join(own + common)} for row in assessment.lives(named.curve)
        ]
        if named.curve:
            tables["simplifications"] += [label | row for row in assessment.simplifications(named.curve)]
            tables["damage_by_class"] += [label | row for row in assessment.classes(named.curve)]
            tables["load_models"] += [label | row for row in assessment.load_models(named.curve)]
    for named in methods:
        fit = {"dataset": named.dataset, "method": named.method, "status": named.status}
        said = {"warnings": " ".join(_caveats(named, assessment) + common)}
        tables["method_lives"] += [fit | row | said for row in assessment.lives(named.curve)]
    step.write("damage", Result(dict(tables), warnings=warnings))


def _caveats(named: NamedCurve, assessment: Assessment) -> list[str]:
    if named.curve is None:
        return [f"There is no life, because the tests give no curve. {named.message}"]
    weak = [f"The fit is weak. {named.message}"] if named.status == "weak" else []
    return [*weak, *named.warnings, *assessment.curve_caveats(named.curve)]


if __name__ == "__main__":
    run(
        main,
        __doc__,
        inputs=["cycles", "crossing", "traffic", "designs", "recommendations"],
        outputs=["damage"],
    )
