"""Synthetic traffic is generated from a fleet.

Classes, lanes and weights are drawn by strata, so that a few days already have the fleet's shares and means.
"""

from collections.abc import Iterator
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError
from spanlife.core.paths import PathLike
from spanlife.traffic.load_models import LOAD_MODELS
from spanlife.traffic.records.batch import DAY
from spanlife.traffic.synthetic.fleet import (
    DEFAULT_DAYS,
    Fleet,
    GrossWeight,
    Presence,
    VehicleClass,
    load_fleet,
)
from spanlife.traffic.vehicles import Vehicles

#: Monday 1 January 2001.
START = 978_307_200.0
#: The least distance from a vehicle's last axle to the next one's first in the same lane, m.
CLEARANCE = 8.0
MAX_VEHICLES = 2e9
#: A chunk of whole days has about this many vehicles.
_BLOCK = 100_000
#: Without `std`, the beta distribution's shape parameters add up to this, as in a PERT distribution.
_SHAPE_SUM = 6.0
#: Weights are interpolated between this many quantiles of that distribution.
_QUANTILES = 1025
#: Speeds are cut off at this many standard deviations, which keeps them positive.
_SPEED_CUT_OFF = 3
#: Vehicles are paired at random this often before a share of side-by-side trucks counts as impossible.
_PAIRINGS = 200
#: This much time, s, parts vehicles that must not meet, whatever the rounding.
_MARGIN = 0.01


class NoRoom(InputError):
    """The vehicles cannot all pass in the given time."""


def fleet_classes(fleet: Fleet) -> dict[str, VehicleClass]:
    if fleet.load_model is None:
        return fleet.classes
    return {
        lorry.name: VehicleClass.parse(
            {"share": lorry.share, "loads": lorry.loads, "spacings": lorry.spacings}
        )
        for lorry in LOAD_MODELS[fleet.load_model].lorries
    }


def generate(
    fleet: PathLike = "br381", days: float = DEFAULT_DAYS, adtt: float | None = None, seed: int = 1
) -> Vehicles:
    """Generate a fleet's traffic in memory; `generate_chunks` gives the same in pieces."""
    return Vehicles.concatenate(list(generate_chunks(load_fleet(fleet), days, adtt, seed)))


def generate_chunks(fleet: Fleet, days: float, adtt: float | None, seed: int) -> Iterator[Vehicles]:
    """Give time-ordered chunks of whole days, with ``days * adtt`` vehicles in all."""
    rate = adtt or fleet.adtt
    if not 1 <= days * rate <= MAX_VEHICLES:
        raise InputError(
            f"{days:g} days at {rate:g} a day are {days * rate:,.1f} vehicles, and a fleet can have 1 to "
            f"{MAX_VEHICLES:,.0f}. Change `days` or `adtt`."
        )
    classes = fleet_classes(fleet)
    blocks = ceil(days / ceil(_BLOCK / rate))
    edges = [*(round(days * i / blocks) for i in range(blocks)), days]
    for i in range(blocks):
        count = round(edges[i + 1] * rate) - round(edges[i] * rate)
        rng = np.random.default_rng([seed, i])
        vehicles = _draw(fleet, classes, count, rng)
        seconds = (edges[i + 1] - edges[i]) * DAY
        if fleet.presence:
            vehicles = _with_presence(vehicles, fleet.presence, seconds, rng)
        else:
            vehicles = _at_random(vehicles, seconds, rng)
        vehicles = vehicles.but(time=vehicles.time + (START + edges[i] * DAY))
        yield vehicles.take(np.argsort(vehicles.time, kind="stable"))


def _strata(count: int, rng: np.random.Generator) -> Floats:
    """Draw one uniform value from each of `count` equal parts of (0, 1), shuffled."""
    return (rng.permutation(count) + rng.random(count)) / max(count, 1)


def _choose(shares: list[float], count: int, rng: np.random.Generator) -> NDArray[np.intp]:
    return np.searchsorted(np.cumsum(shares)[:-1] / sum(shares), _strata(count, rng))


def _gross(weight: GrossWeight, probability: Floats) -> Floats:
    from scipy.special import betaincinv

    width = weight.max - weight.min
    mean = (weight.mean - weight.min) / width
    shapes = _SHAPE_SUM if weight.std is None else mean * (1 - mean) / (weight.std / width) ** 2 - 1
    grid = np.sin(np.linspace(0, np.pi / 2, _QUANTILES)) ** 2  # dense in the tails
    quantiles = betaincinv(mean * shapes, (1 - mean) * shapes, grid)
    return weight.min + width * np.interp(probability, grid, quantiles)


def _draw(fleet: Fleet, classes: dict[str, VehicleClass], count: int, rng: np.random.Generator) -> Vehicles:
    """Draw vehicles in random order, without their times."""
    kinds, lanes = list(classes.values()), list(fleet.lanes.values())
    models = Vehicles.from_lists(
        [kind.loads for kind in kinds],
        [kind.spacings for kind in kinds],
        classes=list(classes),
        timed=fleet.load_model is None,
    )
    models = models.but(length=models.wheelbase + [kind.overhang for kind in kinds])
    chosen = _choose([kind.share for kind in kinds], count, rng)
    vehicles = models.take(chosen)
    gross = vehicles.gross.copy()
    for i, kind in enumerate(kinds):
        if kind.gross:
            gross[chosen == i] = _gross(kind.gross, _strata(int((chosen == i).sum()), rng))
    lane = _choose([one.share for one in lanes], count, rng)
    mean, std = np.array([(one.speed_kmh, one.speed_std_kmh) for one in lanes])[lane].T
    return vehicles.but(
        gross=gross,
        axle_load=vehicles.axle_load * np.repeat(gross / vehicles.gross, vehicles.axles),
        lane=np.array(list(fleet.lanes), np.int16)[lane],
        direction=np.array([-1 if one.reversed else 1 for one in lanes], np.int8)[lane],
        speed=(mean + std * rng.standard_normal(count).clip(-_SPEED_CUT_OFF, _SPEED_CUT_OFF)) / 3.6,
    )


def _scatter(slots: Floats, seconds: float, rng: np.random.Generator) -> Floats:
    """Draw starts, in order and otherwise at random, for slots of time that must not overlap."""
    free = seconds - slots.sum()
    if free <= 0:
        raise NoRoom(
            "The vehicles do not fit into its days. Lower `adtt`, add lanes, or allow more `presence`."
        )
    return np.sort(rng.random(len(slots))) * free + np.cumsum(slots) - slots


def _at_random(vehicles: Vehicles, seconds: float, rng: np.random.Generator) -> Vehicles:
    time = np.empty(len(vehicles))
    headway = (vehicles.wheelbase + CLEARANCE) / vehicles.speed
    for lane in np.unique(vehicles.lane):
        time[vehicles.lane == lane] = _scatter(headway[vehicles.lane == lane], seconds, rng)
    return vehicles.but(time=time)


def _abreast(vehicles: Vehicles, pairs: int, rng: np.random.Generator) -> tuple[NDArray[Any], NDArray[Any]]:
    """Choose pairs of vehicles in different lanes of one direction."""
    first, second, free = [np.zeros(0, int)], [np.zeros(0, int)], np.arange(len(vehicles))
    for _ in range(_PAIRINGS):
        missing = pairs - sum(map(len, first))
        if not missing:
            return np.concatenate(first), np.concatenate(second)
        a, b = rng.permutation(free)[: len(free) // 2 * 2].reshape(2, -1)
        fits = (vehicles.lane[a] != vehicles.lane[b]) & (vehicles.direction[a] == vehicles.direction[b])
        first.append(a[fits][:missing])
        second.append(b[fits][:missing])
        free = np.setdiff1d(free, np.concatenate([first[-1], second[-1]]), assume_unique=True)
    raise InputError(
        "The fleet's `side_by_side` share needs a second lane in the same direction, with more than half "
        "that share of the vehicles. Lower it, or change `lanes`."
    )


def _with_presence(
    vehicles: Vehicles, wanted: Presence, seconds: float, rng: np.random.Generator
) -> Vehicles:
    """Give each pair that meets on the span, and each single vehicle, a slot of time of its own."""
    count = len(vehicles)
    first, second = _abreast(vehicles, int(wanted.side_by_side * count / 2 + 0.5), rng)
    abreast = len(first)
    free = rng.permutation(np.setdiff1d(np.arange(count), np.concatenate([first, second])))
    close = min(int(wanted.multiple * count / 2 + 0.5) - abreast, len(free) // 2)
    first, second = np.append(first, free[:close]), np.append(second, free[close : 2 * close])

    # How far the first has driven when the second enters, m.
    wheelbase, speed = vehicles.wheelbase, vehicles.speed.copy()
    same_lane = vehicles.lane[first] == vehicles.lane[second]
    near = np.where(same_lane, wheelbase[first] + min(CLEARANCE, wanted.span / 2), wheelbase[first] / 2)
    far = wheelbase[first] + wanted.span
    near[:abreast], far[:abreast] = 0, wheelbase[first[:abreast]] / 2
    delay = rng.uniform(near, far) / speed[first]
    speed[second[same_lane]] = speed[first[same_lane]]

    slots = (wheelbase + max(wanted.span, CLEARANCE)) / speed + _MARGIN
    slots[first] = np.maximum(slots[first], delay + slots[second])
    leaders = rng.permutation(np.setdiff1d(np.arange(count), second))
    time = np.empty(count)
    time[leaders] = _scatter(slots[leaders], seconds, rng)
    time[second] = time[first] + delay
    return vehicles.but(time=time, speed=speed)
