"""The nominal assessment of a deck is written out as rows of the result tables."""

from collections.abc import Iterator, Sequence

from spanlife.codes.tables import CODE_CHECKS
from spanlife.core.exposure import Exposure
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.cycles.spectrum import spectrum_rows
from spanlife.cycles.tables import SPECTRA
from spanlife.damage.calculation import calculation
from spanlife.damage.life import Life
from spanlife.damage.margin import Margin, stress_margin
from spanlife.damage.sampling_error import SamplingError
from spanlife.damage.service import life_years
from spanlife.damage.settings import ServiceOptions
from spanlife.damage.tables import DAMAGE
from spanlife.deck.assessment import GirderAssessment, SteelAssessment, governing, life_band, nominal_truss
from spanlife.deck.bending import (
    bond_factor,
    branson_inertia,
    cracking_moment,
    cracking_ratio,
    decompression_moment,
)
from spanlife.deck.caveats import deck_caveats, short_record_doubts
from spanlife.deck.code_check import Check
from spanlife.deck.cracked import stage_two
from spanlife.deck.draws import draw_girder
from spanlife.deck.model import lane_shares, torsion_constant
from spanlife.deck.record import SteelRecord
from spanlife.deck.settings import Deck
from spanlife.deck.shear import enclosed_area, torsion_factor
from spanlife.deck.steels import fib_curve
from spanlife.deck.tables import GIRDER_DAMAGE, GIRDER_SECTIONS, GIRDER_SHARES

_MODELS = ("paper", "equilibrium")


def deck_findings(
    girders: Sequence[GirderAssessment], service: ServiceOptions, exposure: Exposure
) -> Findings:
    """Where the exposure gives no annual damage, the rows have no life; the code checks need no traffic."""
    deck, span = girders[0].girder.deck, girders[0].girder.span
    findings = Findings(caveats=deck_caveats(girders))
    if obstacle := exposure.obstacle(service.adtt):
        findings.caveats.append(obstacle)
    for component in deck.components:
        steels = [girder.steels[component] for girder in girders]
        worst = governing(steels)
        for one, steel in zip(girders, steels, strict=True):
            record = SteelRecord(one.girder, one.effects, component)
            error = record.sampling_error(exposure, service)
            heaviest = {
                f"heaviest_{percent}_share": share for percent, share in record.heaviest_shares().items()
            }
            rows = [row | heaviest for row in _lives(deck, steel, error, service, exposure)]
            findings.add(GIRDER_DAMAGE, rows, governing=steel is worst)
            if steel is worst:
                findings.add(DAMAGE, rows)
                findings.caveats += short_record_doubts(steel, error, service, exposure)
        name, curve = fib_curve(deck, component)
        labels = {"detail": component, "curve": name}
        findings.include(calculation(worst.spectra[worst.case], curve, service, exposure, labels=labels))
        findings.add(SPECTRA, spectrum_rows(worst.spectra[worst.case], "MPa"), detail=component)
    for one in girders:
        findings.add(CODE_CHECKS, map(_check, one.checks), girder=one.girder.number)
    findings.add(GIRDER_SECTIONS, map(_section, girders))
    findings.add(GIRDER_SHARES, _shares(deck, span))
    return findings


def _lives(
    deck: Deck, steel: SteelAssessment, error: SamplingError, service: ServiceOptions, exposure: Exposure
) -> Iterator[Row]:
    name, curve = fib_curve(deck, steel.component)
    label = {"detail": steel.component, "curve": name, "girder": steel.girder}
    code = {"code_range": steel.code.value, "code_limit": steel.code.limit, "code_passes": steel.code.passes}
    if exposure.obstacle(service.adtt):
        asked: list[Row] = [{"adtt": adtt} for adtt in service.adtt] or [{"adtt": exposure.adtt}]
        yield from (label | traffic | {"life_years": None} | code for traffic in asked)
    low = steel.low_prestress_damage
    for adtt, scale in exposure.annual_scales(service.adtt):
        lives = {case: life_years(service, sums.factored * scale) for case, sums in steel.sums.items()}
        annual = steel.damage * scale
        margin = min(stress_margin(spectrum, curve, service, scale) for spectrum in steel.spectra.values())
        yield {
            **label,
            "adtt": adtt,
            **vars(Life.of(steel.sums[steel.case], curve, service, scale)),
            **vars(Margin(margin, annual * error.low, annual * error.high, error.more_days)),
            "largest_stress": steel.spectra[steel.case].largest,
            "case": steel.case,
            "band": life_band(lives[steel.case]),
            **{f"{model}_life_years": lives.get(model) for model in _MODELS},
            "low_prestress_life_years": None if low is None else life_years(service, low * scale),
            "decompressed_share": steel.decompressed_share,
            **code,
        }


def _shares(deck: Deck, span: float) -> Iterator[Row]:
    shares = lane_shares(deck, span)
    for index in range(len(deck.girders)):
        for lane in sorted(shares):
            load, torque = shares[lane][:, index]
            yield {"girder": index + 1, "lane": lane, "load_share": load, "torque": torque}


def _check(check: Check) -> Row:
    return {
        **{name: value for name, value in vars(check).items() if name != "cases"},
        "utilisation": check.utilisation,
        "passes": check.passes,
        "stress_margin": check.stress_margin,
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
        values |= {name: getattr(section, name) for name in names}
        values |= {"enclosed_area": enclosed_area(nominal), "torsion_factor": torsion_factor(nominal)}
    return {
        "girder": girder.number,
        "position": deck.girders[girder.number - 1],
        **dict(zip(("g1", "g2", "g3"), girder.dead_loads.tolist(), strict=True)),
        "torsion_constant": torsion_constant(deck, outline),
        **{name: value.item() for name, value in values.items()},
        "neutral_axis_in": "slab" if axis.item() <= deck.slab.thickness else "beam",
    }
