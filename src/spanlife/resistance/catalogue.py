"""Published S-N curves, and the user's own.

>>> round(float(catalogue_curve("en1993_90").stress(5e6)), 1)
66.3
>>> choice = UserCurve(catalogue="tno_annex", bar_type="welded", steel_type="B", diameter=16)
>>> user_curve(choice).reference_stress
80.0
"""

import operator
import warnings
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import yaml

from spanlife.core.errors import InputError, suggest
from spanlife.core.paths import resource
from spanlife.core.units import MPA_PER_KSI
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.curve_doubts import curve_doubts
from spanlife.resistance.curve_settings import UserCurve

#: AASHTO gives a line by its constant. The catalogue states it by its stress at this life.
_AASHTO_CYCLES = 2e6
_LIMITS = {
    "above": (operator.gt, ">"),
    "from": (operator.ge, "≥"),
    "below": (operator.lt, "<"),
    "to": (operator.le, "≤"),
}


@dataclass(frozen=True)
class _Entry:
    """A curve and what it is for. Empty `steel_types` or `diameter` (limits in mm) mean any."""

    name: str
    family: str
    curve: SNCurve
    bar_type: str | None
    steel_types: list[str]
    diameter: dict[str, float]
    #: Where the values were read, and those that were read nowhere.
    confirmed_by: str
    unconfirmed: str
    #: AASHTO's constant-amplitude threshold in MPa.
    threshold: float | None

    def suits(self, choice: UserCurve) -> bool:
        """Whether nothing that the user has stated rules this curve out."""
        return (
            choice.bar_type in (None, self.bar_type)
            and (not self.steel_types or choice.steel_type in (None, *self.steel_types))
            and (
                choice.diameter is None
                or all(_LIMITS[key][0](choice.diameter, limit) for key, limit in self.diameter.items())
            )
        )

    def scope(self) -> str:
        limits = " and ".join(f"{_LIMITS[key][1]} {limit:g}" for key, limit in self.diameter.items())
        steel = "/".join(self.steel_types)
        parts = [self.bar_type, steel and f"steel {steel}", limits and f"diameter {limits} mm"]
        return ", ".join(part for part in parts if part)


@cache
def _entries() -> dict[str, _Entry]:
    text = resource("catalogue/curves.yaml").read_text(encoding="utf-8")
    stored = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    return {
        name: _entry(name, family, shared | own)
        for family, shared in stored["families"].items()
        for name, own in shared["curves"].items()
    }


def _entry(name: str, family: str, keys: dict[str, Any]) -> _Entry:
    if "constant_ksi3" in keys:
        in_ksi = (keys["constant_ksi3"] / _AASHTO_CYCLES) ** (1 / keys["slopes"][0])
        keys = keys | {"stress": in_ksi * MPA_PER_KSI, "cycles": _AASHTO_CYCLES}
    unconfirmed = keys.get("unconfirmed", "")
    curve = SNCurve(
        reference_stress=float(keys["stress"]),
        reference_cycles=keys["cycles"],
        slopes=tuple(map(float, keys["slopes"])),
        knee_cycles=tuple(keys.get("knees", ())),
        cutoff_cycles=keys.get("cutoff"),
        probability=keys.get("probability", 0.05),
        allowed_damage=keys.get("allowed_damage", 1.0),
        source=keys["source"] + (f" (unconfirmed: {unconfirmed})" if unconfirmed else ""),
    )
    return _Entry(
        name,
        family,
        curve,
        bar_type=keys.get("bar_type"),
        steel_types=keys.get("steel_types", []),
        diameter=keys.get("diameter", {}),
        confirmed_by=keys["confirmed_by"],
        unconfirmed=unconfirmed,
        threshold=keys["threshold_ksi"] * MPA_PER_KSI if "threshold_ksi" in keys else None,
    )


def sn_curve(name: str | None = None, **settings: Any) -> SNCurve:
    """An S-N curve: the catalogue's by its `name`, or your own by the keys of an entry of ``curves``.

    Stresses are ranges in MPa. The command ``spanlife curves`` lists the names.

    >>> import spanlife
    >>> curve = spanlife.sn_curve("en1993_71")
    >>> round(curve.cycles(80.0)), round(curve.stress(2e6))
    (1398090, 71)
    >>> round(spanlife.sn_curve(knee_stress=100, knee_cycles=2e6, slopes=[3, 5]).cycles(50.0))
    64000000
    >>> round(spanlife.sn_curve("tno_annex", bar_type="welded", steel_type="B", diameter=16).stress(2e6))
    80
    """
    options = UserCurve.parse(settings if name is None else {"catalogue": name} | settings, "sn_curve")
    curve = user_curve(options)
    for doubt in curve_doubts(options, curve):
        warnings.warn(doubt.text, stacklevel=2)
    return curve


def catalogue_names() -> list[str]:
    return list(_entries())


def catalogue_curve(name: str) -> SNCurve:
    if name not in _entries():
        raise InputError(
            f"The catalogue has no curve '{name}'. {suggest(name, _entries())} `spanlife curves` lists them."
        )
    return _entries()[name].curve


def family_of(name: str) -> str | None:
    """The family of a curve of the catalogue; None for any other name."""
    return _entries()[name].family if name in _entries() else None


def fatigue_threshold(name: str) -> float:
    """The constant-amplitude threshold of one of AASHTO's categories, in MPa."""
    threshold = _entries()[name].threshold
    assert threshold is not None, f"{name} is no category of AASHTO"
    return threshold


def unconfirmed_values(name: str) -> str:
    """Which values of a curve were not read in any source. It is empty if all were, or for another name."""
    return _entries()[name].unconfirmed if name in _entries() else ""


def describe_catalogue() -> list[dict[str, Any]]:
    """One row per curve: name, family, applies_to, confirmed_by and the fields of its SNCurve."""
    return [
        {"name": entry.name, "family": entry.family, "applies_to": entry.scope()}
        | {"confirmed_by": entry.confirmed_by}
        | {key: value for key, value in entry.curve.to_dict().items() if key != "lowest_tested_stress"}
        for entry in _entries().values()
    ]


def bent_bar_factor(mandrel: float, diameter: float) -> float:
    """ξ = 0.35 + 0.026·D/φ, at most 1 (EN 1992-1-1, Table 6.3N; Carneiro et al. 2021, Section 2.2)."""
    return min(0.35 + 0.026 * mandrel / diameter, 1.0)


def user_curve(settings: UserCurve) -> SNCurve:
    """The curve that an entry of ``curves`` defines or chooses."""
    if settings.catalogue is not None:
        curve = _bend(_choose(settings.catalogue, settings), settings)
        source = "; ".join(filter(None, [curve.source, settings.source]))
        return replace(curve, source=source, allowed_damage=settings.allowed_damage or curve.allowed_damage)
    assert settings.knee_stress and settings.knee_cycles and settings.slopes
    return SNCurve(
        reference_stress=settings.knee_stress,
        reference_cycles=settings.knee_cycles[0],
        slopes=tuple(settings.slopes),
        knee_cycles=tuple(settings.knee_cycles[: len(settings.slopes) - 1]),
        cutoff_cycles=settings.cutoff_cycles,
        probability=settings.probability,
        allowed_damage=settings.allowed_damage or 1.0,
        source=settings.source or "the user's own curve",
    )


def _choose(name: str, choice: UserCurve) -> _Entry:
    offered = [entry for entry in _entries().values() if name in (entry.family, entry.name)]
    if not offered:
        known = [*dict.fromkeys(entry.family for entry in _entries().values()), *_entries()]
        raise InputError(f"The catalogue has no family or curve '{name}'. {suggest(name, known)}")
    suited = [entry for entry in offered if entry.suits(choice)]
    if not suited:
        scopes = "; ".join(dict.fromkeys(entry.scope() or "structural steel" for entry in offered))
        raise InputError(
            f"'{name}' has no curve for this bar. Choose another family: this one covers {scopes}."
        )
    # From a family, a curve is given only once every condition on it is known to hold.
    needs = {
        "bar_type": len({entry.bar_type for entry in suited}) > 1,
        "steel_type": any(entry.steel_types for entry in suited),
        "diameter": any(entry.diameter for entry in suited),
    }
    missing = [f"'{key}'" for key, needed in needs.items() if needed and getattr(choice, key) is None]
    if missing and name not in _entries():
        raise InputError(f"The curves of '{name}' depend on the bar. Add {' and '.join(missing)}.")
    if len(suited) > 1:
        names = ", ".join(entry.name for entry in suited)
        raise InputError(f"'{name}' is a family of several curves. Name one of them: {names}.")
    return suited[0]


def _bend(entry: _Entry, choice: UserCurve) -> SNCurve:
    if choice.mandrel is None or choice.diameter is None:
        return entry.curve
    if entry.bar_type != "straight":
        raise InputError(
            f"The bent-bar factor is for straight bars, and '{entry.name}' is not. Remove 'mandrel'."
        )
    factor = bent_bar_factor(choice.mandrel, choice.diameter)
    return replace(entry.curve.scaled(factor), source=f"{entry.curve.source}, times {factor:.3f} for bending")
