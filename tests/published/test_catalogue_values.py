"""The catalogue against its sources, through values that it does not itself store where there are such."""

import numpy as np
import pytest

from spanlife.core.errors import InputError
from spanlife.resistance.catalogue import catalogue_curve, catalogue_names, user_curve
from spanlife.resistance.curve_settings import UserCurve

NA = None
DIAMETERS = (10, 12, 14, 16, 18, 20, 25, 32)


def chosen(family, **keys):
    return user_curve(UserCurve(catalogue=family, **keys))


@pytest.mark.parametrize("category", [160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36])
def test_en1993_has_its_limit_and_cutoff(category):
    curve = catalogue_curve(f"en1993_{category}")
    detail, limit, cutoff = curve.stress([2e6, 5e6, 1e8])
    assert (detail, limit / detail, cutoff / limit) == pytest.approx((category, 0.737, 0.549), abs=5e-4)
    assert curve.cycles([cutoff * 1.0001, cutoff * 0.9999]) == pytest.approx([1e8, np.inf], rel=1e-3)


@pytest.mark.parametrize("category", [100, 80])
def test_en1993_shear_has_its_cutoff(category):
    assert catalogue_curve(f"en1993_shear_{category}").stress(1e9) / category == pytest.approx(
        0.457, abs=5e-4
    )


@pytest.mark.parametrize(
    ("bar_type", "stress", "knee", "slopes"),
    [("straight", 162.5, 1e6, (5, 9)), ("welded", 58.5, 1e7, (3, 5)), ("splice", 35, 1e7, (3, 5))],
)
def test_en1992_table_6_3n(bar_type, stress, knee, slopes):
    curve = chosen("en1992", bar_type=bar_type)
    assert (curve.stress(knee), curve.knee_cycles, curve.slopes) == (pytest.approx(stress), (knee,), slopes)


@pytest.mark.parametrize(("name", "k1", "at_1e8"), [("fib_bars", 4.08e17, 125), ("fib_tendons", 1.73e12, 65)])
def test_fib_is_continuous_where_carneiros_table_1_has_a_step(name, k1, at_1e8):
    curve = catalogue_curve(name)
    assert np.exp(curve.segments()[2][0]) == pytest.approx(k1, rel=3e-3)  # three digits
    assert curve.stress(1e8) == pytest.approx(at_1e8, abs=3)  # printed to the nearest 5 MPa or so
    assert curve.stress(1e6 - 1) == pytest.approx(curve.stress(1e6 + 1), rel=1e-6)


def test_carneiros_straight_bar_and_stirrup_at_2e6():
    straight = catalogue_curve("fib_bars").stress(2e6)
    assert straight == pytest.approx(194, abs=0.5)
    assert chosen("fib_bars", diameter=10, mandrel=30).stress(2e6) / straight == pytest.approx(0.428)
    assert chosen("fib_bars", diameter=10, mandrel=400).stress(2e6) == straight


@pytest.mark.parametrize(
    ("name", "constants"),
    [("crespo_bars", [4.33e20, 6.39e27, 2.69e32]), ("crespo_tendons", [165**3 * 1e6, 165**7 * 1e6])],
)
def test_crespos_constants(name, constants):
    curve = catalogue_curve(name)
    # The last constant of the bars was printed from a knee stress rounded to 205 MPa: (205/204.88)^11.
    assert np.exp(curve.segments()[2]) == pytest.approx(constants, rel=8e-3)
    assert curve.probability == 0.5


@pytest.mark.parametrize(
    ("bar_type", "steel", "diameter", "limit", "at_1e6"),
    [
        ("straight", "HRCW", 20, 162, 205),
        ("straight", "HRCW", 25, 134, 144),
        ("straight", "QST", 20, 214, 244),
        ("straight", "QST", 25, 188, 227),
        ("welded", "HRCW", 25, 48, 90),
    ],
)
def test_dangelos_table_1(bar_type, steel, diameter, limit, at_1e6):
    """The stresses at 1e6 are those of the table's slope and knee, not those of its last column."""
    curve = chosen("dangelo", bar_type=bar_type, steel_type=steel, diameter=diameter)
    assert curve.stress([curve.knee_cycles[0], 1e6]) == pytest.approx([limit, at_1e6], abs=0.5)


@pytest.mark.parametrize(
    ("family", "bar_type", "steels", "knee", "stresses"),
    [
        ("tno_april6", "straight", "A", 1e6, (150, 150, 130, 130, 130, NA, NA, NA)),
        ("tno_april6", "straight", "BC", 1e6, (175, 175, 150, 150, 150, 140, 140, 140)),
        ("tno_breedijk", "straight", "A", 1e6, (150, 150, 140, 140, 140, 140, 140, NA)),
        ("tno_breedijk", "straight", "BC", 1e6, (175, 175, 150, 150, 150, 150, 150, 140)),
        ("tno_april6", "welded", "ABC", 1e7, (58.5, 58.5, *[50] * 6)),
        ("tno_breedijk", "welded", "ABC", 2e6, (100, 100, *[80] * 6)),
        ("tno_bongers", "welded", "ABC", 1e6, (130, 130, *[110] * 6)),
        ("tno_bongers", "straight", "ABC", NA, [NA] * 8),
        ("tno_annex", "straight", "A", 1e6, (150, 150, 130, 130, NA, NA, NA, NA)),
        ("tno_annex", "straight", "BC", 1e6, (175, 175, *[140] * 6)),
        ("tno_annex", "welded", "A", 2e6, (100, 100, *[NA] * 6)),
        ("tno_annex", "welded", "BC", 2e6, (100, 100, *[80] * 6)),
    ],
)
def test_tnos_tables(family, bar_type, steels, knee, stresses):
    for steel in steels:
        for diameter, stress in zip(DIAMETERS, stresses, strict=True):
            keys = {"bar_type": bar_type, "steel_type": steel, "diameter": diameter}
            if stress is NA:
                with pytest.raises(InputError, match="has no curve for this bar"):
                    chosen(family, **keys)
                continue
            curve = chosen(family, **keys)
            assert (curve.stress(knee), curve.knee_cycles) == (pytest.approx(stress), (knee,))
            assert curve.slopes == ((5, 9) if bar_type == "straight" else (3, 5))


def test_haibachs_rule_holds_for_tno_and_dangelo():
    slopes = np.array(
        [catalogue_curve(n).slopes for n in catalogue_names() if n.startswith(("tno", "dangelo"))]
    )
    assert slopes[:, 1] == pytest.approx(2 * slopes[:, 0] - 1)


@pytest.mark.parametrize(
    ("name", "intercept", "lower_intercept"),
    [
        ("dnv_b1", 15.117, 17.146),
        ("dnv_c", 12.592, 16.320),
        ("dnv_d", 12.164, 15.606),
        ("dnv_w3", 10.970, 13.617),
    ],
)
def test_dnvs_curves_have_the_intercepts_of_its_table(name, intercept, lower_intercept):
    assert catalogue_curve(name).segments()[2] / np.log(10) == pytest.approx(
        [intercept, lower_intercept], abs=2e-3
    )


def test_iiws_curves_bend_at_ten_million_cycles_and_say_what_is_unconfirmed():
    curve = catalogue_curve("iiw_90")
    assert curve.stress([2e6, 1e7, 1e9]) == pytest.approx([90, 52.63, 52.63 / 100**0.2], abs=0.01)
    assert curve.allowed_damage == 0.5 and "unconfirmed" in curve.source


def test_aashtos_slope_stays_3_below_the_threshold():
    assert catalogue_curve("aashto_e").cycles(2 * 6.894757) == pytest.approx(11e8 / 8)


@pytest.mark.parametrize(
    ("kind", "stress", "lower_slope"),
    [("pretensioned", 185, 9), ("straight", 150, 10), ("curved", 120, 7), ("coupler", 80, 5)],
)
def test_en1992s_tendons(kind, stress, lower_slope):
    lives = catalogue_curve(f"en1992_tendon_{kind}").cycles([2 * stress, stress, stress / 2])
    assert lives == pytest.approx([1e6 / 2**5, 1e6, 1e6 * 2**lower_slope])
