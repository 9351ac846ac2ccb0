"""A loading is all that damage and reliability know of a detail's cycles, whatever their source."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from spanlife.core.caveat import Caveat
from spanlife.core.exposure import Exposure
from spanlife.cycles.daily import DailyCycles
from spanlife.cycles.spectrum import Spectrum


@dataclass(frozen=True)
class Loading:
    """The cycles of one detail during one record. A range times `stress_per_effect` is in MPa.

    >>> import numpy as np
    >>> week = Loading(Spectrum(np.array([80.0, 40.0]), np.array([10.0, 900.0])), "MPa", Exposure(days=7))
    >>> Loading.from_dict(week.to_dict()).spectrum.largest
    80.0
    """

    #: The whole record's spectrum, compressed as by `SpectrumBuilder`.
    spectrum: Spectrum
    #: The unit of the ranges: kNm, kN or MPa. It is empty where an influence line's file leaves it open.
    unit: str
    exposure: Exposure
    #: What must be said beside any life from these cycles. The stages that found them have reported them.
    caveats: tuple[Caveat, ...] = ()
    #: The cycles before compression, if they were kept, in parts that can be read any number of times.
    #: They are not among what `to_dict` stores.
    uncompressed: Iterable[Spectrum] | None = None
    #: The cycles day by day, if they are known so.
    daily: DailyCycles | None = None

    @property
    def parts(self) -> Iterable[Spectrum]:
        """The cycles as exactly as they are known. The parts' damages add up to the record's."""
        return [self.spectrum] if self.uncompressed is None else self.uncompressed

    def power_sum(self, exponent: float) -> float:
        """Σ count · range^exponent over the record."""
        return sum((part.power_sum(exponent) for part in self.parts), 0.0)

    def to_dict(self) -> dict[str, Any]:
        return {
            "spectrum": vars(self.spectrum),
            "unit": self.unit,
            "exposure": self.exposure.to_dict(),
            "caveats": [caveat.to_dict() for caveat in self.caveats],
            "daily": self.daily and self.daily.to_dict(),
        }

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any], uncompressed: Iterable[Spectrum] | None = None) -> Self:
        return cls(
            Spectrum(**stored["spectrum"]),
            stored["unit"],
            Exposure.from_dict(stored["exposure"]),
            tuple(Caveat.from_dict(caveat) for caveat in stored["caveats"]),
            uncompressed,
            stored["daily"] and DailyCycles.from_dict(stored["daily"]),
        )
