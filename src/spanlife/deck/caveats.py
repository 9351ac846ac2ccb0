"""What must be said beside the nominal assessment of a deck."""

from collections.abc import Iterator, Sequence

from spanlife.core.caveat import Caveat
from spanlife.core.exposure import Exposure
from spanlife.damage.life import curve_caveats
from spanlife.damage.sampling_error import SamplingError
from spanlife.damage.service import life_years
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.assessment import GirderAssessment, SteelAssessment, governing
from spanlife.deck.settings import Deck
from spanlife.deck.steels import THIN_BAR, fib_curve, size_factor


def deck_caveats(girders: Sequence[GirderAssessment]) -> list[Caveat]:
    deck, caveats = girders[0].girder.deck, []
    if not deck.stirrups:
        text = "The deck has no 'stirrups', so shear and torsion are not assessed."
        caveats.append(Caveat.warning("no_stirrups", text))
    for component in deck.components:
        caveats += steel_caveats(deck, [girder.steels[component] for girder in girders])
    return [*caveats, *_failed_checks(girders)]


def short_record_doubts(
    steel: SteelAssessment, error: SamplingError, service: ServiceOptions, exposure: Exposure
) -> list[Caveat]:
    """Doubt a steel that lasts under the highest ADTT, but only within the record's sampling `error`."""
    annual = steel.damage * max((scale.factor for scale in exposure.annual_scales(service.adtt)), default=0.0)
    thin = life_years(service, annual * error.high) < service.required_life <= life_years(service, annual)
    return [error.doubt("life").about(detail=steel.component)] if thin else []


def steel_caveats(deck: Deck, steels: Sequence[SteelAssessment]) -> list[Caveat]:
    """The caveats of the worst of `steels`, which are one component in several girders; and all faults."""
    worst = governing(steels)
    component = worst.component
    caveats = [fault for steel in steels for fault in _faults(steel)]
    _, curve = fib_curve(deck, component)
    caveats += curve_caveats(worst.sums[worst.case], curve, worst.spectra[worst.case].largest)
    if (factor := size_factor(deck, component)) != 1:
        text = (
            f"The {component} are thicker than {THIN_BAR} mm, so the stresses of fib's curve for thin bars "
            f"are multiplied by {factor:.2f}. For β, the median curve is assumed to fall likewise."
        )
        caveats.append(Caveat.note("thick_bars", text))
    if worst.damage == 0:
        text = (
            f"No recorded vehicle changes the stress in the {component}. "
            "A longer record may hold heavier ones that do."
        )
        caveats.append(Caveat.warning("steel_not_stressed", text))
    return [caveat.about(detail=component) for caveat in caveats]


def _faults(steel: SteelAssessment) -> Iterator[Caveat]:
    """Where the elastic equations do not hold."""
    if steel.web_shear and steel.web_shear.exceeded:
        yield Caveat.doubt(
            "web_crushes",
            f"Girder {steel.girder}: the largest shear, {steel.web_shear.value:.0f} kN, is above the "
            f"{steel.web_shear.limit:.0f} kN that crush the web, so the truss model does not apply. "
            "Check the deck and the loads.",
        )
    elif steel.stress.exceeded:
        yield Caveat.doubt(
            "steel_yields",
            f"Girder {steel.girder}: the {steel.component} reach {steel.stress.value:.0f} MPa under the "
            f"heaviest recorded load and yield at about {steel.stress.limit:.0f} MPa, so their elastic "
            "stress ranges do not apply. Check the deck and the loads.",
        )


def _failed_checks(girders: Sequence[GirderAssessment]) -> Iterator[Caveat]:
    for checks in zip(*(girder.checks for girder in girders), strict=True):
        failing = [
            str(one.girder.number) for one, check in zip(girders, checks, strict=True) if not check.passes
        ]
        worst = max(checks, key=lambda check: check.value - check.limit)
        if failing:
            where = f"girder{'s' * (len(failing) > 1)} {', '.join(failing)}"
            text = (
                f"NBR 6118's {worst.check} check of the {worst.detail} fails in {where}: "
                f"{worst.value:.1f} {worst.unit} against a limit of {worst.limit:.1f}."
            )
            # A steel's verdict says that its check fails. The concrete has no verdict to say so.
            if worst.check == "fatigue":
                yield Caveat.note("steel_check_fails", text).about(detail=worst.detail)
            else:
                yield Caveat.warning("concrete_check_fails", text)
