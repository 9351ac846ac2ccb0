"""What the record says of a steel's nominal damage: how sure it is, and which trucks do it."""

import math
from itertools import accumulate

from spanlife.core.exposure import Exposure
from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.miner import miner_sum
from spanlife.damage.sampling_error import SamplingError, sampling_error
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.damage import steel_spectra, stress_cases
from spanlife.deck.draws import draw_girder
from spanlife.deck.effects import GirderEffects
from spanlife.deck.heaviest import HEAVIEST_PERCENTS
from spanlife.deck.model import Girder
from spanlife.deck.steels import fib_curve
from spanlife.resistance.curve import SNCurve

#: The damage's growth with the load is measured over this factor on the traffic.
LOAD_STEP = 1.02
#: That growth counts as a power between these: the least of any curve, and the most that bins of 4% can show.
LEAST_POWER, MOST_POWER = 3, 30


class SteelRecord:
    """One steel of one girder under the recorded traffic, in the case that governs its nominal damage."""

    def __init__(self, girder: Girder, effects: GirderEffects, component: str) -> None:
        self._girder, self._effects, self._component = girder, effects, component
        self._curve = fib_curve(girder.deck, component)[1]
        spectra = steel_spectra(draw_girder(girder), effects, component)
        self._case = max(spectra, key=lambda case: miner_sum(spectra[case], self._curve))
        self._spectrum = spectra[self._case]

    def _damage(self, effects: GirderEffects, traffic: float = 1.0) -> float:
        spectra = steel_spectra(draw_girder(self._girder, {"traffic": traffic}), effects, self._component)
        return miner_sum(spectra[self._case], self._curve)

    def sampling_error(self, exposure: Exposure, service: ServiceOptions) -> SamplingError:
        """The wider of two errors: that of the stress cycles if they came at random, and that of the days.

        The days are known by their ranges of moment or shear alone. A day's damage is taken as the sum of
        a power of those, which grows with the load as the steel's own damage does.
        """
        scaled, damage = bool(service.adtt), miner_sum(self._spectrum, self._curve)
        of_cycles = sampling_error(Loading(self._spectrum, "MPa", exposure), self._curve, 1.0, scaled)
        cycles, _ = stress_cases(draw_girder(self._girder), self._effects, self._component)[self._case]
        if cycles.daily is None or not damage:
            return of_cycles
        power = math.log(self._damage(self._effects, LOAD_STEP) / damage, LOAD_STEP)
        ranges = Spectrum(cycles.ranges, cycles.counts)
        power_law = SNCurve(ranges.largest, 1, (min(max(power, LEAST_POWER), MOST_POWER),))
        of_days = sampling_error(Loading(ranges, "", exposure, daily=cycles.daily), power_law, 1.0, scaled)
        return max(of_days, of_cycles, key=lambda error: error.high)

    def heaviest_shares(self) -> dict[int, float]:
        """For each of `HEAVIEST_PERCENTS` of the trucks, their share of the damage; none without damage."""
        running = list(accumulate(map(self._damage, self._effects.by_weight)))
        if not (running and running[-1]):
            return {}
        return {
            percent: part / running[-1] for percent, part in zip(HEAVIEST_PERCENTS, running, strict=False)
        }
