"""A deck's assessment as rows of the result tables, and the warnings that go with them."""

from collections.abc import Iterator, Sequence
from typing import Any

from spanlife.cycles.spectrum import exceedance
from spanlife.damage.life import curve_caveats, life_columns
from spanlife.damage.service import life_years
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.assessment import GirderAssessment, SteelAssessment, life_band, nominal_truss
from spanlife.deck.bending import (
    bond_factor,
    branson_inertia,
    cracking_moment,
    cracking_ratio,
    decompression_moment,
)
from spanlife.deck.code_check import Check
from spanlife.deck.cracked import stage_two
from spanlife.deck.draws import draw_girder
from spanlife.deck.model import lane_shares, torsion_constant
from spanlife.deck.settings import Deck
from spanlife.deck.shear import enclosed_area
from spanlife.deck.steels import THIN_BAR, fib_curve, size_factor

Row = dict[str, Any]
_MODELS = ("paper", "equilibrium")


def deck_tables(
    girders: Sequence[GirderAssessment],
    service: ServiceOptions,
    scales: Sequence[tuple[float, float]],
    caveats: Sequence[str],
) -> dict[str, list[Row]]:
    """`scales` are from `annual_scales`; without any, the rows have no life. `caveats` go with every row."""
    deck, span = girders[0].girder.deck, girders[0].girder.span
    tables: dict[str, list[Row]] = {"damage": [], "girder_damage": [], "spectra": []}
    for component in deck.components:
        steels = [girder.steels[component] for girder in girders]
        worst = _governing(steels)
        for steel in steels:
            # The governing girder speaks for the deck, so its row has every girder's faults.
            said = " ".join([*_caveats(deck, steels if steel is worst else [steel]), *caveats])
            rows = [row | {"warnings": said} for row in _lives(deck, steel, service, scales)]
            tables["girder_damage"] += [row | {"governing": steel is worst} for row in rows]
            tables["damage"] += rows if steel is worst else []
        steps = exceedance(worst.spectra[worst.case])
        tables["spectra"] += [
            {"detail": component, "range": size, "unit": "MPa", "exceedances": count}
            for size, count in zip(steps.ranges.tolist(), steps.counts.tolist(), strict=True)
        ]
    tables["code_checks"] = [_check(one.girder.number, check) for one in girders for check in one.checks]
    tables["girder_sections"] = [_section(girder) for girder in girders]
    shares = lane_shares(deck, span)
    tables["girder_shares"] = [
        {
            "girder": index + 1,
            "lane": lane,
            "load_share": shares[lane][0, index],
            "torque": shares[lane][1, index],
        }
        for index in range(len(girders))
        for lane in sorted(shares)
    ]
    return tables


def deck_warnings(girders: Sequence[GirderAssessment]) -> list[str]:
    deck = girders[0].girder.deck
    warnings = [] if deck.stirrups else ["The deck has no 'stirrups', so shear and torsion are not assessed."]
    for component in deck.components:
        warnings += _caveats(deck, [girder.steels[component] for girder in girders])
    for checks in zip(*(girder.checks for girder in girders), strict=True):
        failing = [
            str(one.girder.number) for one, check in zip(girders, checks, strict=True) if not check.passes
        ]
        worst = max(checks, key=lambda check: check.value - check.limit)
        if failing:
            where = f"girder{'s' * (len(failing) > 1)} {', '.join(failing)}"
            warnings.append(
                f"NBR 6118's {worst.check} check of the {worst.detail} fails in {where}: "
                f"{worst.value:.1f} {worst.unit} against a limit of {worst.limit:.1f}."
            )
    return warnings


def _governing(steels: Sequence[SteelAssessment]) -> SteelAssessment:
    return max(steels, key=lambda steel: steel.damage)


def _caveats(deck: Deck, steels: Sequence[SteelAssessment]) -> list[str]:
    worst = _governing(steels)
    component = worst.component
    caveats = [fault for steel in steels for fault in steel.faults]
    of_curve = curve_caveats(
        worst.sums[worst.case], fib_curve(deck, component)[1], worst.spectra[worst.case].largest
    )
    caveats += [f"Girder {worst.girder}, {component}: {caveat}" for caveat in of_curve]
    if (factor := size_factor(deck, component)) != 1:
        caveats.append(
            f"The {component} are thicker than {THIN_BAR} mm, so the stresses of fib's curve for thin bars "
            f"are multiplied by {factor:.2f}."
        )
    if worst.damage == 0:
        caveats.append(
            f"No recorded vehicle changes the stress in the {component}. "
            "A longer record may hold heavier ones that do."
        )
    return caveats


def _lives(
    deck: Deck, steel: SteelAssessment, service: ServiceOptions, scales: Sequence[tuple[float, float]]
) -> Iterator[Row]:
    name, curve = fib_curve(deck, steel.component)
    label = {"detail": steel.component, "curve": name}
    code = {"code_range": steel.code.value, "code_limit": steel.code.limit, "code_passes": steel.code.passes}
    if not scales:
        unknown = dict.fromkeys(("recorded_damage", "annual_damage", "life_years"))
        for traffic in [{"adtt": adtt} for adtt in service.adtt] or [{}]:
            yield label | traffic | unknown | {"girder": steel.girder} | code
    for adtt, scale in scales:
        lives = {case: life_years(service, sums.factored * scale) for case, sums in steel.sums.items()}
        yield {
            **label,
            "adtt": adtt,
            **life_columns(steel.sums[steel.case], curve, service, scale),
            "largest_stress": steel.spectra[steel.case].largest,
            "girder": steel.girder,
            "case": steel.case,
            "band": life_band(lives[steel.case]),
            **{f"{model}_life_years": lives.get(model) for model in _MODELS},
            **code,
        }


def _check(girder: int, check: Check) -> Row:
    return {
        "girder": girder,
        **{name: value for name, value in vars(check).items() if name != "cases"},
        "utilisation": check.value / check.limit,
        "passes": check.passes,
        **{f"{model}_value": check.cases.get(model) for model in _MODELS},
    }


def _section(assessed: GirderAssessment) -> Row:
    girder, traffic = assessed.girder, assessed.effects.moment.highest
    deck, outline, nominal = girder.deck, girder.outline, draw_girder(girder)
    axis, cracked = stage_two(nominal)
    ratio = cracking_ratio(nominal, traffic)
    values = {
        "flange_width": outline.bf,
        "area": outline.area,
        "inertia": outline.inertia,
        "neutral_axis": axis,
        "cracked_inertia": cracked,
        "effective_inertia": branson_inertia(outline.inertia, cracked, ratio),
        "dead_moment": nominal.dead_moment,
        "largest_moment": nominal.dead_moment + traffic,
        "decompression_moment": decompression_moment(nominal),
        "cracking_moment": cracking_moment(nominal),
        "cracked": ratio < 1,
        "bond_factor": bond_factor(nominal),
    }
    if deck.stirrups:
        section = nominal_truss(girder, assessed.effects)
        names = ("permanent_shear", "permanent_torque", "concrete_shear", "largest_shear")
        values |= {name: getattr(section, name) for name in names} | {"enclosed_area": enclosed_area(nominal)}
    return {
        "girder": girder.number,
        "position": deck.girders[girder.number - 1],
        **dict(zip(("g1", "g2", "g3"), girder.dead_loads.tolist(), strict=True)),
        "torsion_constant": torsion_constant(deck, outline),
        **{name: value.item() for name, value in values.items()},
        "neutral_axis_in": "slab" if axis.item() <= deck.slab.thickness else "beam",
    }
