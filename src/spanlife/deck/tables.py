"""The result tables that only a concrete deck has."""

from spanlife.core.table_spec import ADTT, BRIDGE, CURVE, DETAIL, TRAFFIC, Column, Format, TableSpec
from spanlife.damage.tables import DAMAGE
from spanlife.reliability.tables import (
    BETA,
    BETA_ERROR,
    BETA_EXACT,
    BETA_EXACT_ERROR,
    BETA_PAPER,
    BETA_PAPER_ERROR,
    GIRDER,
    LN_DAMAGE_STD,
    NOTE,
    VERDICT,
    index_column,
)


def _digits(name: str, heading: str, meaning: str, unit: str = "") -> Column:
    return Column(name, heading, meaning, unit, Format.DIGITS)


_GOVERNING = Column("governing", "Governs", "Whether this girder is the worst one.", format=Format.WORD)
_STEEL_OF_GIRDER = (BRIDGE, TRAFFIC, DETAIL, GIRDER, CURVE, ADTT)

GIRDER_DAMAGE = TableSpec(
    "girder_damage",
    "The life of each steel in every girder. The table `damage` repeats the governing girder.",
    (
        BRIDGE,
        TRAFFIC,
        *(column for column in DAMAGE.declared if column.name not in ("bridge", "traffic")),
        _GOVERNING,
    ),
)

GIRDER_SECTIONS = TableSpec(
    "girder_sections",
    "Each girder's section, dead loads and moments, with nominal values.",
    (
        BRIDGE,
        TRAFFIC,
        GIRDER,
        Column("position", "Position", "The girder's axis, from the deck's left edge.", "m"),
        Column("g1", "Own weight g1", "The weight of the girder.", "kN/m"),
        Column("g2", "Slab and barriers g2", "Its share of the slab and the barriers.", "kN/m"),
        Column("g3", "Pavement g3", "Its share of the pavement.", "kN/m"),
        _digits("torsion_constant", "Torsion constant", "The J that acts.", "m⁴"),
        Column("flange_width", "Flange width", "The width of slab that acts with the girder.", "m"),
        _digits("area", "Area", "The area of the gross section.", "m²"),
        _digits("inertia", "Inertia", "The second moment I of the gross section.", "m⁴"),
        _digits("neutral_axis", "Cracked neutral axis", "Its depth x2 in pure bending.", "m"),
        _digits("cracked_inertia", "Cracked inertia", "The second moment I2 in pure bending.", "m⁴"),
        _digits("effective_inertia", "Effective inertia", "Branson's Ie under the largest moment.", "m⁴"),
        Column("dead_moment", "Permanent moment", "The dead loads' moment at midspan.", "kNm"),
        Column("largest_moment", "Largest moment", "The same plus the traffic's largest moment.", "kNm"),
        Column("decompression_moment", "Decompression moment", "It leaves the soffit unstressed.", "kNm"),
        Column("cracking_moment", "Cracking moment", "The moment Mr that cracks the soffit.", "kNm"),
        Column("cracked", "Cracked", "Whether the largest moment exceeds Mr.", format=Format.WORD),
        _digits("bond_factor", "Bond factor", "The factor ηs on the stress of bars beside tendons."),
        Column("permanent_shear", "Permanent shear", "Vg − Vp at the stirrups' section.", "kN"),
        Column("permanent_torque", "Permanent torque", "The dead loads' torque there.", "kNm"),
        Column("concrete_shear", "Concrete's shear", "The shear Vc that the concrete carries.", "kN"),
        Column("largest_shear", "Largest shear", "The permanent shear plus the traffic's worst.", "kN"),
        _digits("enclosed_area", "Enclosed area", "Ae, inside the wall of the hollow section.", "m²"),
        _digits(
            "torsion_factor",
            "Torsion factor",
            "The stirrups' torsional stress over Eq. 17's; above 1 where sharing among rectangles governs.",
        ),
        Column("neutral_axis_in", "Axis lies in", "Where x2 lies: `slab` or `beam`.", format=Format.WORD),
    ),
)

GIRDER_SHARES = TableSpec(
    "girder_shares",
    "What each girder takes of an axle in each lane, by Fauchart's method.",
    (
        BRIDGE,
        TRAFFIC,
        GIRDER,
        Column("lane", "Lane", "The lane in which the axle stands."),
        Column("load_share", "Share of the load", "The girder's share.", format=Format.THREE_DECIMALS),
        Column(
            "torque",
            "Torque",
            "The girder's torque; positive where it turns the right side down.",
            "kNm per kN",
            Format.THREE_DECIMALS,
        ),
    ),
)

RELIABILITY_GIRDERS = TableSpec(
    "reliability_girders",
    "β of each steel in every girder. The table `reliability` has the governing girder.",
    (*_STEEL_OF_GIRDER, _GOVERNING, BETA, BETA_ERROR, BETA_EXACT, BETA_EXACT_ERROR, VERDICT),
)

PUBLISHED_INDEXES = TableSpec(
    "published_indexes",
    "The indexes of Carneiro et al. beside a deck's own, with the steps that lead from one to the other.",
    (
        *_STEEL_OF_GIRDER,
        Column("beta_published", "Published β", "The index in the paper's Tables 7 to 9."),
        BETA_PAPER,
        BETA_PAPER_ERROR,
        index_column("beta_more_draws", "with more draws", "`beta_paper` with thousands of draws."),
        index_column("beta_stress_factor", "and a factor on stress", "The same with the factor on stress."),
        BETA,
        BETA_EXACT,
        _digits("published_damage_median", "Median damage, published", "From the paper's mean and s.d."),
        _digits("damage_median", "Median damage, here", "This deck's, with the paper's settings."),
        Column(
            "published_ln_damage_std",
            "ln damage, published s.d.",
            "The σ of the paper's lognormal.",
            format=Format.TWO_DECIMALS,
        ),
        LN_DAMAGE_STD,
        NOTE,
    ),
)

TABLES = (GIRDER_DAMAGE, GIRDER_SECTIONS, GIRDER_SHARES, RELIABILITY_GIRDERS, PUBLISHED_INDEXES)
