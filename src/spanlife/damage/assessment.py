"""The rows of a detail's damage tables."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from spanlife.core.errors import InputError
from spanlife.cycles.counted import Cycles
from spanlife.cycles.loading import EXACT, Effects
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.life import DamageSums, curve_caveats, life_columns, partial_factor
from spanlife.damage.miner import miner_sum
from spanlife.damage.service import annual_scales, life_years
from spanlife.damage.settings import ServiceOptions
from spanlife.resistance.curve import SNCurve

Row = dict[str, Any]


@dataclass(frozen=True)
class Record:
    """The traffic behind the cycles: its vehicles, its days of recording, and its trucks a day."""

    vehicles: int
    days: float
    adtt: float


class Assessment:
    """One detail under one traffic. Lives come from the cycles themselves, comparisons from spectra."""

    def __init__(
        self,
        cycles: Iterable[Cycles],
        curves: Iterable[SNCurve],
        effects: Effects,
        record: Record,
        service: ServiceOptions,
        stress_per_effect: float,
    ) -> None:
        self._effects, self._record, self._service = effects, record, service
        self._stress_per_effect = stress_per_effect
        self._sums = dict.fromkeys(curves, DamageSums())
        for part in cycles:
            for curve in self._sums:
                self._sums[curve] += DamageSums.of(
                    Spectrum(part.ranges, part.counts), curve, service, stress_per_effect
                )
        self._largest_stress = effects.spectrum.largest * stress_per_effect
        #: What must be said of every life, beside the caveats of the traffic and of the crossing.
        self.caveats: list[str] = []
        self._scales: list[tuple[float, float]] = []
        if not record.vehicles:
            self.caveats.append(
                "The traffic has no vehicles, so it gives no life. Check its files and filters."
            )
            return
        try:
            self._scales = annual_scales(service, record.days, record.adtt)
        except InputError as reason:
            self.caveats.append(str(reason))
        if not len(effects.spectrum):
            self.caveats.append(
                "The traffic causes no cycle in this detail. Check its place and its lane shares."
            )

    def lives(self, curve: SNCurve | None) -> Iterator[Row]:
        """For each ADTT; the numbers that the curve or the traffic cannot give are None."""
        if curve is None or not self._scales:
            numbers = dict.fromkeys(life_columns(DamageSums(), SNCurve(1, 1, (1,)), self._service, 0.0))
            numbers["recorded_damage"] = None if curve is None else self._sums[curve].recorded
            for adtt in self._service.adtt or [self._record.adtt]:
                yield {"adtt": adtt, **numbers, "largest_stress": self._largest_stress}
            return
        for adtt, scale in self._scales:
            numbers = life_columns(self._sums[curve], curve, self._service, scale)
            yield {"adtt": adtt, **numbers, "largest_stress": self._largest_stress}

    def curve_caveats(self, curve: SNCurve) -> list[str]:
        caveats = curve_caveats(self._sums[curve], curve, self._largest_stress)
        exact, used = self._damage(self._exact(), curve), self._damage(self._effects.spectrum, curve)
        if used < 0.99 * exact:
            caveats.append(
                f"The chosen simplification of the counting gives {1 - used / exact:.0%} less damage than "
                "the exact count. Remove the settings counting and presence to use that one."
            )
        return caveats

    def simplifications(self, curve: SNCurve) -> Iterator[Row]:
        """Each way of counting, against the most exact one that the traffic allows."""
        exact = self._damage(self._exact(), curve)
        for name, spectrum in self._effects.countings.items():
            governs = name == self._effects.governing
            damage = self._damage(spectrum, curve)
            recorded = (
                self._sums[curve].recorded if governs else miner_sum(spectrum, curve, self._stress_per_effect)
            )
            yield dict(zip(("presence", "counting"), name.split("/"), strict=True)) | {
                "governs": governs,
                "cycles": spectrum.power_sum(0),
                "largest_stress": spectrum.largest * self._stress_per_effect,
                "recorded_damage": recorded,
                "damage_ratio": _ratio(damage, exact),
            }

    def classes(self, curve: SNCurve) -> Iterator[Row]:
        """Each class's share of the damage, the largest first."""
        damages = {name: self._damage(spectrum, curve) for name, spectrum in self._effects.classes.items()}
        total, vehicles = sum(damages.values()), self._effects.class_vehicles
        for name in sorted(damages, key=lambda name: (-damages[name], name)):
            share = _ratio(damages[name], total)
            yield {
                "vehicle_class": name,
                "vehicles": vehicles[name],
                "vehicle_share": vehicles[name] / sum(vehicles.values()),
                "damage_share": share,
                "recorded_damage": None if share is None else share * self._sums[curve].recorded,
            }

    def load_models(self, curve: SNCurve) -> Iterator[Row]:
        """The traffic against as many passages of each load model as it has trucks."""
        sums, trucks = self._sums[curve], self._record.adtt * self._record.days
        for adtt, scale in self._scales if trucks else []:
            equivalent = life_columns(sums, curve, self._service, scale)["equivalent_range"] or 0.0
            for name, model in self._effects.models.items():
                stress = model.spectrum.largest * self._stress_per_effect
                damage = trucks * self._damage(model.spectrum, curve)
                straight = _ratio(
                    sums.single_slope, trucks * self._damage(model.spectrum, curve.single_slope())
                )
                yield {
                    "adtt": adtt,
                    "model": name,
                    "title": model.title,
                    "lane": model.lane,
                    "effect_range": model.spectrum.largest,
                    "stress_range": stress,
                    "life_years": life_years(self._service, damage * scale),
                    "damage_ratio": _ratio(sums.factored, damage),
                    "load_ratio": straight and straight ** (1 / curve.slopes[0]),
                    "equivalence_factor": _ratio(equivalent, stress * self._service.load_factor),
                }

    def _exact(self) -> Spectrum:
        countings = self._effects.countings
        return countings[EXACT] if EXACT in countings else countings["one_at_a_time/rainflow"]

    def _damage(self, spectrum: Spectrum, curve: SNCurve) -> float:
        return miner_sum(spectrum, curve, self._stress_per_effect * partial_factor(self._service))


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None
