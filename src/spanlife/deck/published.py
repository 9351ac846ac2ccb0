"""The indexes of Carneiro et al. (2021, Tables 7 to 9) are set beside ours, with the steps between."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from spanlife.core.paths import resource
from spanlife.core.table_spec import Row
from spanlife.files.yaml_file import load_yaml
from spanlife.reliability.assessment import Assessment
from spanlife.reliability.distributions import Lognormal

PUBLISHED_YEARS = 50
#: A step that changes β by less than this is within its sampling error, and is not named.
_LEAST_CHANGE = 0.05
#: Each column, and what distinguishes it from the one before.
_STEPS = {
    "beta_paper": "",
    "beta_more_draws": "more than 50 draws",
    "beta_stress_factor": "the factor on stress",
    "beta": "the worse of two models of the section",
    "beta_exact": "assuming no distribution",
}


def published_cases(name: str) -> list[Row]:
    return load_yaml(resource("reliability/published.yaml"))[name]


def comparison_rows(
    name: str, component: str, rows: Mapping[int, Row], between: Sequence[Assessment]
) -> list[Row]:
    """Those of `rows` that the paper has too.

    `between` have the paper's stress model and our number of draws: without the factor on stress, and with.
    """
    published = {case["adtt"]: case for case in published_cases(name) if case["detail"] == component}
    scales = between[0].horizon.design_scales
    compared = []
    for case, ours in rows.items():
        if ours["years"] != PUBLISHED_YEARS or ours["adtt"] not in published:
            continue
        theirs = published[ours["adtt"]]
        their_damage = Lognormal.from_moments(theirs["damage_mean"], theirs["damage_std"])
        fit = between[0].fit and between[0].fit.scaled(scales[case])
        row = {
            "adtt": ours["adtt"],
            "beta_published": theirs["beta"],
            "beta_paper": ours["beta_paper"],
            "beta_paper_error": ours["beta_paper_error"],
            "beta_more_draws": between[0].fitted_beta(scales)[case],
            "beta_stress_factor": between[1].fitted_beta(scales)[case],
            "beta": ours["beta"],
            "beta_exact": ours["beta_exact"],
            "published_damage_median": math.exp(their_damage.mu),
            "damage_median": math.exp(fit.lognormal.mu) if fit else math.nan,
            "published_ln_damage_std": their_damage.sigma,
            "ln_damage_std": fit.lognormal.sigma if fit else math.nan,
        }
        compared.append(row | {"note": _explanation(row)})
    return compared


def _explanation(row: Row) -> str:
    sentences = ["The paper's drawings and traffic records were not available."]
    if math.isfinite(row["damage_median"]):
        sentences.append(
            f"With its settings, the median damage here is {row['damage_median']:.1e} against its "
            f"{row['published_damage_median']:.1e}, and ln damage scatters by {row['ln_damage_std']:.1f} "
            f"against its {row['published_ln_damage_std']:.1f}."
        )
    changes = [
        f"{change:+.2f} from {_STEPS[after]}"
        for before, after in pairwise(_STEPS)
        if None not in (row[before], row[after]) and abs(change := row[after] - row[before]) >= _LEAST_CHANGE
    ]
    if changes:
        sentences.append(f"From there, β changes by {', '.join(changes)}.")
    return " ".join(sentences)
