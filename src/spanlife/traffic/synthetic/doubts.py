"""A fleet's file is checked for values that no real traffic has."""

from spanlife.core.caveat import Caveat
from spanlife.core.plausible import implausible_values
from spanlife.traffic.implausible import LIGHT_AXLE, MAX_AXLE_LOAD, MAX_FIRST_SPACING
from spanlife.traffic.synthetic.fleet import Fleet, VehicleClass

#: A vehicle with this many axles is a truck, whose heaviest axle is never light.
_TRUCK_AXLES = 3


def fleet_doubts(fleet: Fleet) -> list[Caveat]:
    """Give one doubt for each kind of slip, which names the first class that shows it."""
    found = list(implausible_values(fleet, leaving_out="classes"))
    for name, kind in fleet.classes.items():
        found += [*implausible_values(kind, f"classes.{name}."), *_class_doubts(name, kind)]
    first = {doubt.code: doubt for doubt in reversed(found)}
    return [Caveat.doubt(code, f"In the fleet's file, {first[code].text}") for code in sorted(first)]


def _class_doubts(name: str, kind: VehicleClass) -> list[Caveat]:
    doubts = []
    heaviest = max(kind.loads) * (kind.gross.mean / sum(kind.loads) if kind.gross else 1)
    if heaviest > MAX_AXLE_LOAD or (heaviest < LIGHT_AXLE and len(kind.loads) >= _TRUCK_AXLES):
        text = (
            f"the heaviest axle of the class '{name}' carries {heaviest:,.4g} kN, and a truck's carries "
            f"{LIGHT_AXLE:g} to {MAX_AXLE_LOAD:g} kN. Give `{'gross' if kind.gross else 'loads'}` in kN."
        )
        doubts.append(Caveat.doubt("implausible_loads", text))
    if kind.spacings and kind.spacings[0] > MAX_FIRST_SPACING:
        text = (
            f"the class '{name}' has its second axle {kind.spacings[0]:,g} m behind the first. "
            "Give `spacings` in m."
        )
        doubts.append(Caveat.doubt("implausible_spacings", text))
    return doubts
