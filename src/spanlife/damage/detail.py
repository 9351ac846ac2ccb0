"""One detail's Miner sums under one loading."""

from collections.abc import Iterable

from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.life import DamageSums, Life
from spanlife.damage.margin import Margin, stress_margin
from spanlife.damage.miner import miner_sum
from spanlife.damage.sampling_error import SamplingError, sampling_error
from spanlife.damage.service import partial_factor
from spanlife.damage.settings import ServiceOptions
from spanlife.resistance.curve import SNCurve


class DetailDamage:
    """The sums on all `curves` are taken in one pass, because the cycles may come from a large file."""

    def __init__(
        self, loading: Loading, curves: Iterable[SNCurve], service: ServiceOptions, stress_per_effect: float
    ) -> None:
        self.loading, self.service, self.stress_per_effect = loading, service, stress_per_effect
        self.scales = loading.exposure.annual_scales(service.adtt)
        #: The record's largest range in MPa, without partial factors.
        self.largest_stress = loading.spectrum.largest * stress_per_effect
        #: What turns a range into MPa, with partial factors.
        self.stress_factor = stress_per_effect * partial_factor(service)
        self._errors: dict[SNCurve, SamplingError] = {}
        self.sums = dict.fromkeys(curves, DamageSums())
        for part in loading.parts:
            for curve in self.sums:
                self.sums[curve] += DamageSums.of(part, curve, service, stress_per_effect)

    def life(self, curve: SNCurve, scale: float) -> Life:
        """The life on `curve`, if a year does `scale` times the recorded damage."""
        return Life.of(self.sums[curve], curve, self.service, scale)

    def margin(self, curve: SNCurve, scale: float) -> Margin:
        """What would change that life, and how sure its annual damage is."""
        annual, error = self.sums[curve].factored * scale, self.error(curve)
        margin = stress_margin(self.loading.spectrum, curve, self.service, scale, self.stress_per_effect)
        return Margin(margin, annual * error.low, annual * error.high, error.more_days)

    def factored(self, spectrum: Spectrum, curve: SNCurve) -> float:
        """The damage, with partial factors, that other cycles of the load effect would do to this detail."""
        return miner_sum(spectrum, curve, self.stress_factor)

    def error(self, curve: SNCurve) -> SamplingError:
        """The sampling error of the annual damage on `curve`."""
        if curve not in self._errors:
            self._errors[curve] = sampling_error(
                self.loading, curve, self.stress_factor, bool(self.service.adtt)
            )
        return self._errors[curve]
