"""What must be said about a dataset's fits. One cause gives one caveat, however many methods it touches."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from spanlife.core.caveat import Caveat, Severity
from spanlife.resistance.design import Design, curve_caveats, design_caveats
from spanlife.resistance.fitted import Fit
from spanlife.resistance.methods.runout_evidence import no_limit
from spanlife.resistance.plausibility import reversed_marks, very_low_strength
from spanlife.resistance.recommend import is_calibrated, recommend
from spanlife.resistance.strays import stray_caveats


def dataset_caveats(fits: Sequence[Fit], designs: Mapping[str, Design | None] | None = None) -> list[Caveat]:
    """The caveats on the tests, on these fits to them, and on the `designs` of their methods if given."""
    first_tests = fits[0].tests.without_retests
    if flipped := reversed_marks(first_tests):
        return flipped
    caveats = very_low_strength(first_tests.failures)
    caveats += stray_caveats(recommend(fits).fit or fits[0], [fit for fit in fits if is_calibrated(fit)])
    usable = [fit for fit in fits if fit.model]
    by_code: dict[str, list[Caveat]] = defaultdict(list)
    for fit in usable:
        own = [*fit.weaknesses, *curve_caveats(fit)]
        if designs and (design := designs[fit.method]):
            own += design_caveats(fit, design)
        for caveat in own:
            by_code[caveat.code].append(caveat.about(method=fit.method))
    for code, group in by_code.items():
        if code == "no_fatigue_limit":
            caveats.append(_no_limit(fits, group))
        else:
            caveats += _merged(group, len(usable))
    return caveats + _no_curve(fits)


def _no_limit(fits: Sequence[Fit], group: list[Caveat]) -> Caveat:
    """The methods come to it in different ways, which their own messages tell."""
    if not any(fit.limit for fit in fits):
        return no_limit(fits[0].tests)
    return no_limit(fits[0].tests, f"With {_methods(group)}, the tests do not locate a fatigue limit")


def _merged(group: list[Caveat], curves: int) -> list[Caveat]:
    """One caveat for the group. A doubt is not widened, as it would withhold passes on the other curves."""
    first = group[0]
    if len(group) == curves > 1 and all(caveat.text == first.text for caveat in group):
        return [first.about(method=None)]
    if len(group) == 1 or first.severity is Severity.DOUBT:
        return group
    return [replace(first.about(method=None), text=f"With {_methods(group)}: {first.text}")]


def _no_curve(fits: Sequence[Fit]) -> list[Caveat]:
    """That some methods give no curve is only a note: a detail that names one of them gets no verdict."""
    unfit = [fit for fit in fits if fit.model is None]
    if len(unfit) == len(fits):
        return [Caveat.warning("no_curve", f"The tests give no curve. {unfit[0].message}")]
    by_reason = defaultdict(list)
    for fit in unfit:
        by_reason[fit.message].append(fit.method)
    return [
        Caveat.note("no_curve", f"There is no curve by {_listed(methods)}. {reason}").about(
            method=methods[0] if len(methods) == 1 else None
        )
        for reason, methods in by_reason.items()
    ]


def _methods(group: list[Caveat]) -> str:
    return _listed([str(caveat.subject.method) for caveat in group])


def _listed(names: list[str]) -> str:
    return " and ".join([", ".join(names[:-1]), names[-1]] if names[1:] else names)
