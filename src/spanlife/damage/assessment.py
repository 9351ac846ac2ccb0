"""The damage stage: a loading and design curves become the rows and caveats of a detail's lives."""

from collections.abc import Sequence

from spanlife.bridge.crossing.comparisons import Comparisons
from spanlife.core.caveat import Caveat
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.cycles.loading import Loading
from spanlife.damage import tables
from spanlife.damage.calculation import calculation
from spanlife.damage.comparisons import (
    class_shares,
    heaviest_shares,
    model_ratios,
    simplification_caveats,
    simplifications,
)
from spanlife.damage.detail import DetailDamage
from spanlife.damage.doubts import service_doubts, stress_doubts
from spanlife.damage.life import curve_caveats
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.damage.size_effect import size_factor, size_notes, with_size_effect
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.design_curve import DesignCurve


def assess_damage(
    loading: Loading,
    curves: Sequence[DesignCurve],
    service: ServiceOptions,
    stress: StressOptions,
    comparisons: Comparisons | None = None,
    fitted: Sequence[DesignCurve] = (),
    written_out: bool = False,
) -> Findings:
    """Find a detail's life on each of its `curves`, at each ADTT.

    The last three arguments only add tables. `fitted` are the curves of every method: those from a dataset
    that the detail uses give the table `method_lives`. With `written_out`, the calculation's steps
    get their tables too.
    """
    chosen = list({design.name: with_size_effect(design, stress) for design in curves}.values())
    methods = [
        with_size_effect(design, stress)
        for design in fitted
        if design.dataset in {own.dataset for own in chosen}
    ]
    usable = [design.curve for design in chosen + methods if design.curve]
    damage = DetailDamage(loading, usable, service, stress.stress_per_effect)
    deciding = [design for design in chosen if design.name not in stress.compare]
    findings = Findings(caveats=_loading_caveats(damage) + _thin_passes(damage, deciding))
    for design in chosen:
        own = _curve_caveats(damage, design.curve, comparisons)
        findings.caveats += [
            caveat.about(curve=design.name) for caveat in own + size_notes(design.name, stress)
        ]
        rows = _life_rows(damage, design.curve)
        if design.curve and damage.scales:
            heaviest = heaviest_shares(damage, comparisons, design.curve) if comparisons else {}
            for row, (_, scale) in zip(rows, damage.scales, strict=True):
                row |= vars(damage.margin(design.curve, scale)) | heaviest
        findings.add(tables.DAMAGE, rows, curve=design.name)
        if design.curve and written_out:
            factors = stress.stress_per_effect, size_factor(design.name, stress)
            findings.include(
                calculation(
                    loading.spectrum,
                    design.curve,
                    service,
                    loading.exposure,
                    *factors,
                    labels={"curve": design.name},
                )
            )
        if design.curve and comparisons:
            _compare(findings, damage, comparisons, design.curve, design.name)
    for design in methods:
        # No verdict rests on these lives, so what limits them is only noted.
        fit = {"dataset": design.dataset, "method": design.method}
        own = _curve_caveats(damage, design.curve, comparisons)
        findings.caveats += [Caveat.note(caveat.code, caveat.text).about(**fit) for caveat in own]
        findings.add(tables.METHOD_LIVES, _life_rows(damage, design.curve), **fit, status=design.status)
    return findings


def _loading_caveats(damage: DetailDamage) -> list[Caveat]:
    """What must be said of every life, whatever the curve."""
    obstacle = damage.loading.exposure.obstacle(damage.service.adtt)
    caveats = [obstacle] if obstacle else []
    caveats += service_doubts(damage.service, damage.loading.exposure) + stress_doubts(damage.largest_stress)
    if not len(damage.loading.spectrum) and damage.loading.exposure.vehicles != 0:
        text = (
            "The record causes no cycle in this detail. Check its place and its lane shares, or its channel."
        )
        caveats.append(Caveat.doubt("no_cycles", text))
    return caveats


def _curve_caveats(
    damage: DetailDamage, curve: SNCurve | None, comparisons: Comparisons | None
) -> list[Caveat]:
    if curve is None:
        return [Caveat.warning("no_life", "There is no life, because the tests give no curve.")]
    of_counting = simplification_caveats(damage, comparisons, curve) if comparisons else []
    return curve_caveats(damage.sums[curve], curve, damage.largest_stress) + of_counting


def _thin_passes(damage: DetailDamage, curves: Sequence[DesignCurve]) -> list[Caveat]:
    """A doubt for each curve on which the life passes at every ADTT, but by less than the sampling error."""
    doubts = []
    for design in curves:
        if design.curve and damage.scales:
            adtt, scale = max(damage.scales, key=lambda one: one.factor)
            used = damage.life(design.curve, scale).design_life_damage / design.curve.allowed_damage
            if 1 / (error := damage.error(design.curve)).high < used <= 1:
                doubts.append(error.doubt("life").about(curve=design.name, adtt=adtt))
    return doubts


def _life_rows(damage: DetailDamage, curve: SNCurve | None) -> list[Row]:
    """A row for each ADTT. The numbers that the curve or the record cannot give are None."""
    common = {"largest_stress": damage.largest_stress}
    if curve is not None and damage.scales:
        return [{"adtt": adtt, **vars(damage.life(curve, scale)), **common} for adtt, scale in damage.scales]
    unknown: Row = {column.name: None for column in tables.LIFE_COLUMNS}
    unknown["recorded_damage"] = None if curve is None else damage.sums[curve].recorded
    adtts = [adtt for adtt, _ in damage.scales] or damage.service.adtt or [damage.loading.exposure.adtt]
    return [{"adtt": adtt, **unknown, **common} for adtt in adtts]


def _compare(
    findings: Findings, damage: DetailDamage, comparisons: Comparisons, curve: SNCurve, name: str
) -> None:
    findings.add(tables.SIMPLIFICATIONS, map(vars, simplifications(damage, comparisons, curve)), curve=name)
    findings.add(tables.DAMAGE_BY_CLASS, map(vars, class_shares(damage, comparisons, curve)), curve=name)
    rows = [
        {"adtt": scale.adtt, "model": model, **vars(model_ratios(damage, effect, curve, scale))}
        for scale in damage.scales
        if scale.adtt
        for model, effect in comparisons.models.items()
    ]
    findings.add(tables.LOAD_MODELS, rows, curve=name)
