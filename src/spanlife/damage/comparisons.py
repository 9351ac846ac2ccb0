"""A detail's damage is compared with that of simpler countings, of each class, and of the load models."""

from dataclasses import dataclass

from spanlife.bridge.crossing.comparisons import Comparisons, ModelEffect
from spanlife.core.caveat import Caveat
from spanlife.core.exposure import AnnualScale
from spanlife.damage.detail import DetailDamage
from spanlife.damage.miner import damages, miner_sum, stress_factor_for
from spanlife.damage.service import life_years
from spanlife.resistance.curve import SNCurve

#: A simplification that loses less of the damage than this is not worth a warning.
NEGLIGIBLE_LOSS = 0.01


@dataclass(frozen=True)
class Simplification:
    """One way of counting. The table `simplifications` describes the fields."""

    presence: str
    counting: str
    governs: bool
    cycles: float
    largest_stress: float
    recorded_damage: float
    damage_ratio: float | None


@dataclass(frozen=True)
class ClassShare:
    """One class of vehicles. The table `damage_by_class` describes the fields."""

    vehicle_class: str
    vehicles: int
    vehicle_share: float
    damage_share: float | None
    recorded_damage: float | None


@dataclass(frozen=True)
class ModelRatios:
    """The traffic against one load model. The table `load_models` describes the fields."""

    title: str
    lane: int | None
    effect_range: float
    stress_range: float
    life_years: float
    damage_ratio: float | None
    load_ratio: float | None
    equivalence_factor: float | None


def simplifications(damage: DetailDamage, comparisons: Comparisons, curve: SNCurve) -> list[Simplification]:
    """Set each way of counting against the most exact one that the traffic allows."""
    exact, found = damage.factored(comparisons.most_exact, curve), []
    for name, spectrum in comparisons.countings.items():
        presence, counting = name.split("/")
        governs = name == comparisons.governing
        recorded = (
            damage.sums[curve].recorded if governs else miner_sum(spectrum, curve, damage.stress_per_effect)
        )
        largest = spectrum.largest * damage.stress_per_effect
        ratio = _ratio(damage.factored(spectrum, curve), exact)
        found.append(
            Simplification(presence, counting, governs, spectrum.power_sum(0), largest, recorded, ratio)
        )
    return found


def simplification_caveats(damage: DetailDamage, comparisons: Comparisons, curve: SNCurve) -> list[Caveat]:
    """Warn if the chosen way of counting gives less damage than the exact one."""
    exact, used = (
        damage.factored(comparisons.most_exact, curve),
        damage.factored(damage.loading.spectrum, curve),
    )
    if used >= (1 - NEGLIGIBLE_LOSS) * exact:
        return []
    text = (
        f"The chosen simplification of the counting gives {1 - used / exact:.0%} less damage than "
        "the exact count. Remove the settings counting and presence to use that one."
    )
    return [Caveat.warning("simplified_counting", text)]


def class_shares(damage: DetailDamage, comparisons: Comparisons, curve: SNCurve) -> list[ClassShare]:
    """Divide the damage among the classes, the most damaging first."""
    by_class = {name: damage.factored(spectrum, curve) for name, spectrum in comparisons.classes.items()}
    total, vehicles, found = sum(by_class.values()), comparisons.class_vehicles, []
    for name in sorted(by_class, key=lambda name: (-by_class[name], name)):
        share = _ratio(by_class[name], total)
        recorded = None if share is None else share * damage.sums[curve].recorded
        found.append(
            ClassShare(name, vehicles[name], vehicles[name] / sum(vehicles.values()), share, recorded)
        )
    return found


def heaviest_shares(
    damage: DetailDamage, comparisons: Comparisons, curve: SNCurve
) -> dict[str, float | None]:
    """The shares of the damage that the heaviest 1% and 10% of the trucks do, as columns of a row."""
    each = damages(comparisons.by_weight.spectrum, curve, damage.stress_factor)
    return {
        f"heaviest_{percent}_share": comparisons.by_weight.heaviest_share(percent / 100, each)
        for percent in (1, 10)
    }


def model_ratios(damage: DetailDamage, model: ModelEffect, curve: SNCurve, scale: AnnualScale) -> ModelRatios:
    """Set the traffic against a load model that takes the place of each of its weighed trucks."""
    exposure, sums, service = damage.loading.exposure, damage.sums[curve], damage.service
    trucks = (exposure.adtt or 0.0) * exposure.days / exposure.unweighed_factor
    stress = model.largest * damage.stress_per_effect
    by_model = trucks * damage.factored(model.spectrum, curve)
    load_ratio = None
    if sums.factored > 0 and model.spectrum.largest > 0:
        load_ratio = stress_factor_for(sums.factored / trucks, model.spectrum, curve) / damage.stress_factor
    return ModelRatios(
        title=model.title,
        lane=model.lane,
        effect_range=model.largest,
        stress_range=stress,
        life_years=life_years(service, by_model * scale.factor / curve.allowed_damage),
        damage_ratio=_ratio(sums.factored, by_model),
        load_ratio=load_ratio,
        equivalence_factor=_ratio(
            damage.life(curve, scale.factor).equivalent_range, stress * service.load_factor
        ),
    )


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None
