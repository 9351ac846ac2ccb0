"""A column's header tells what the column holds."""

import re
from dataclasses import dataclass
from functools import lru_cache

from spanlife.files import units
from spanlife.files.cells import fold, plain
from spanlife.files.headers import Column
from spanlife.resistance.reading.words import outcome, outcomes, words

_STRESS = words(
    """stress~ ~spannung~ ~spanning~ contraintes? tensao tensoes tension(?:es)? d?sigma~
    d?sig(?:[amr]|max|min)? deltas(?:igma)? tau ~schwingbreite"""
)
_SYMBOL = re.compile(
    r"(?:2 )?(?:(?:delta|d) ?s|s|f(?= ?(?:r|sr)\b))"
    r"(?: ?(?:a|alt|amp|r|sr|range|max|min|m|mean|o|u|nom|n|eq|hs))*"
    r"(?: 2)?|delta f"
)
_LOAD = words(
    "loads? loading force ~last ~kraft ~kracht belast~ charge effort carga forca strain~ epsilon dehnung~"
)
_OTHER_QUANTITY = words(
    """yield~ ultimate uts tensile_strength proof residual concentration intensity scf modulus limit~
    sigma_[yb] ~festigkeit ~grenze eigenspannung~ vloei~ escoamento category class type error deviation
    block~ rate (?:static|compressive|shear|bending)_strength hardness young~
    ^(?:[tulc]?ys|smys|ts|su?y|sut|f_?[yut]k?|r_?p|r_?e[hl])(?:_0_2|_02)?$"""
)
_KINDS = {
    "ratio": words("ratio ~verha?e?ltnis ~verhouding rapport razao relacao min_(?:sigma_|s_)?max smin_smax"),
    "double": words(
        "double_amplitude doppel~ dubbele_amplitude dupla_amplitude peak_(?:to_)?peak ^2_(?:s|sigma)_?a"
    ),
    "half": words("(?:semi|half|demi)_?(?:stress_)?(?:range|etendue) (?:delta_sigma|delta_s|ds|range)_2$"),
    "range": words(
        """~range~ delta~ d_?s d_?sig~ (?:s|f|sigma)_?s?r ~schwingbreite ~differenz ~spanne ~bereich ~spiel
        ~interval~ ~bereik ~wisseling ~rimpel ~variatie ~verschil etendue variation plage variacao faixa
        gama"""
    ),
    "amplitude": words(
        "~ampl~ amp alternat~ alternee alternada ~ausschlag~ (?:s|sig|sigma|tau)_?(?:a|alt|amp)"
    ),
    "maximum": words("(?:s|sig|sigma)?max~ upper peak ober~ oben boven~ superieure? superior (?:s|sigma)_?o"),
    "minimum": words(
        "(?:s|sig|sigma)?min~ lower valley unter~ unten onder~ inferieure? inferior (?:s|sigma)_?u"
    ),
    "mean": words("s?mean average mittel~ gemiddeld~ midden~ moyenne medi[ao] (?:s|sig|sigma)_?m"),
}
_CYCLES = words(
    """~cycles? ~cycli cicli cyclus cyc ~ciclos? ~zykl~ ~spielzahl~ ~spiele ~lastwechsel~ ~wechselzahl lw lsz
    ssz ~wisselingen life lives lifetime endurance ~lebensdauer levensduur duree_de_vie vida reversals
    repetitions"""
)
_CYCLES_SYMBOL = re.compile(r"(?:2 )?n(?: ?(?:f|b|fail\w*|exp|test|tot\w*|rupt\w*|bruch|obs|cyc))?(?: .*)?")
_NO_LIFE = words(
    """per pro frequen~ rate ratio predict~ calc~ estimat~ design theor~ fit~ model regress~ berechnet~
    berekend~ calcul~ limit~ grenz~ target knee mean average median mittel~ cp"""
)
_PART_OF_LIFE = words("initiat~ crack~ ~anriss~ scheur~ amorcage fissur~ trinca iniciacao propagat~")
_PRIOR = words(
    "prior previous~ earlier pre_?(?:load|stress|cycl)~ vorher~ vorbelast~ eerder~ anterieur~ anterior~"
)
_LOG = re.compile(r"^(?:log ?10|log ?e\b|log|lg|ln) ?")
_STATUS = words(
    """status state result~ outcome cens censor censoring censure censura zensur indicator flag ergebnis
    befund uitkomst toestand etat issue estado situacao esito"""
)
_REMARK = words(
    """remarks? notes? comment~ observ~ obs bemerk~ anmerk~ kommentar opmerk~ remarques? notas? mode location
    site origin position type criteri~ description ~ort ~lage ~art ~stelle locatie plaats lieu local modo
    tipo"""
)
_FILLERS = words("is has did specimen probe fatigue observed occurred y n yes no ja nein 0 1")
_MULTIPLES = {
    1e3: words(
        "thousands? kilo~ k k(?:cycles?|cyc|ciclos|zyklen|lw|c) tsd tausend~ duizend~ milliers? milhares mil"
    ),
    1e6: words("million~ mega~ m m(?:cycles?|cyc|ciclos|zyklen|c) mio mill mln miljoen~ milhoes milhao"),
}
_POWER = re.compile(
    r"(?<![\d.,])(?:10 ?(?:\^|\*\*|e)? ?[({]?-?([2-9])|1?e[-+]?0?([2-9])"
    r"|(?:1|')((?:[,. ']?000)+)|(000)s)(?!\d)"
)
#: The rank from which a column is a stress by its name, and not just by its unit or as a load.
SURE_STRESS = 7


@dataclass(frozen=True)
class Meaning:
    """`role`: stress, cycles, ratio, flag, remark or "". The higher `rank` is taken among columns of a role.

    `kind` of a stress: range, amplitude, maximum, minimum, mean or "". Of a flag, or of a column that holds
    only some of the tests: runout, failure or "".
    """

    role: str = ""
    kind: str = ""
    rank: int = 0
    prior: bool = False
    only: bool | None = None  # True if the column is headed as that of the run-outs, False of the failures


def _without_unit(column: Column) -> str:
    """The folded header, with what its brackets say unless that is a unit."""
    text = column.header
    if units.kind_of(column.unit) in ("stress", "force") and column.unit != "N":
        text = " ".join(text.rsplit(column.unit, 1))
    return re.sub(r" (?:in|en|em)$", "", fold(text))


def logarithm(column: Column) -> str | None:
    """Give "ln", "log10", or "log" for an unknown base, if the column holds logarithms."""
    found = _LOG.match(fold(column.header)) or re.search(r"\b(?:log(?: 10)?|ln)\b", fold(column.header))
    if not found or fold(column.header).startswith("logg"):
        return None
    return {"ln": "ln", "loge": "ln", "log": "log"}.get(found[0].replace(" ", ""), "log10")


def stress_kind(column: Column) -> str:
    """Tell a range from an amplitude, a maximum and so on, where the header says."""
    text = _LOG.sub("", _without_unit(column))
    for source in (re.sub(r"(?:constant|variable) amplitude", "", part) for part in (column.name, text)):
        if re.search(r"/ ?2\b", column.header) is None:
            source = source.removesuffix(" 2")
        kind = next((kind for kind, pattern in _KINDS.items() if pattern.search(_LOG.sub("", source))), "")
        if kind:
            return {"double": "range", "half": "amplitude"}.get(kind, kind)
    return ""


def cycles_per_unit(column: Column) -> float:
    """The multiple that a header such as ``N [×10³]`` or ``kilocycles`` states."""
    # "Cycles (run-out at 10^7)" states no multiple.
    pieces = [piece for piece in re.split(r"[()\[\]]", column.header) if True not in outcomes(piece)]
    text = plain(
        " ".join(piece for piece in pieces if not re.search(r"(?i)\d ?[x×] ?10|max|limit|[>=]", piece))
    )
    power = _POWER.search(text.lower())
    size = next((size for size, pattern in _MULTIPLES.items() if pattern.search(fold(text))), 1.0)
    if power:
        size = 10.0 ** int(power[1] or power[2] or (power[3] or power[4]).count("0"))
    halves = re.search(r"reversals|^2 n ?f?\b", _LOG.sub("", fold(column.header)))
    return size / 2 if halves else size


def is_material_property(column: Column) -> bool:
    """Whether the header names a strength, a modulus or the like, which is no applied stress."""
    return bool(_OTHER_QUANTITY.search(column.name))


def is_load(column: Column) -> bool:
    """Whether the header speaks of a load or a strain, not of a stress."""
    return not _STRESS.search(column.name) and bool(_LOAD.search(column.name))


@lru_cache(maxsize=2**15)
def meaning(column: Column) -> Meaning:
    text = _LOG.sub("", _without_unit(column))
    name = _LOG.sub("", column.name) or text
    if units.kind_of(column.header) == "stress":  # a header that is nothing but MPa
        return Meaning("stress", rank=SURE_STRESS - 1)
    if not (text or column.unit) or len(name.split()) > 12:
        return Meaning()
    unit = units.kind_of(column.unit)
    if re.search(r"(?i)[ _][sm]$", column.header):  # "delta S" and "sigma_m" end in no unit
        name, unit = text, None
    said = outcomes(name)
    only = outcome(text)
    prior = bool(_PRIOR.search(text))
    if _STATUS.search(name) and not unit and not re.search(r"result", name):
        return _flag(name, said)
    rank = _cycles_rank(column, name, text) if unit in (None, "duration") or column.unit in ("N", "M") else 0
    if rank:
        return Meaning("cycles", rank=rank - 4 * bool(logarithm(column)) + 4, prior=prior, only=only)
    kind = stress_kind(column)
    if name in ("r", "r value", "r value 1", "r wert", "r waarde", "kappa") or (
        kind == "ratio"
        and (_STRESS.search(name) or _LOAD.search(name) or re.match(r"r\b|ratio$|s ?min", name))
    ):
        return Meaning("ratio")
    rank = _stress_rank(column, name, kind, unit)
    if rank:
        return Meaning("stress", kind, rank * 2 - bool(logarithm(column)), prior, only)
    if unit or column.unit == "%":
        return Meaning()
    if "=" in column.header and outcomes(text):  # a legend, as in "Code (1 = run-out)"
        return _flag(name, said)
    # "Grip failure" marks some failures, and its blanks are no run-outs.
    if _REMARK.search(name) or (said == {False} and len(_FILLERS.sub("", name).split()) > 1):
        return Meaning("remark")
    return _flag(name, said) if said or _STATUS.search(name) or name == "event" else Meaning()


def _flag(name: str, said: set[bool]) -> Meaning:
    if said == {False} and "censor" in name:  # "Failure or censor"
        return Meaning("flag", rank=1)
    if said == {True}:
        return Meaning("flag", "runout", 2)
    return Meaning("flag", "failure", 2) if said == {False} or name == "event" else Meaning("flag", rank=1)


def _cycles_rank(column: Column, name: str, text: str) -> int:
    if _NO_LIFE.search(name):
        return 0
    worded = _CYCLES.search(name) or (not _STRESS.search(name) and _CYCLES.search(text))
    symbol = any(_CYCLES_SYMBOL.fullmatch(_LOG.sub("", fold(part))) for part in (name, *column.parts[1:]))
    symbol = symbol or bool(re.match(r"N_?R(?![.\w])|N_r\b", column.header))
    symbol = symbol and not re.match(r"n (?:o|de|do|d|mm|samples?|specimens?|tests)\b", name)
    if not worded and (not symbol or _STRESS.search(name)):
        return 0
    if _PART_OF_LIFE.search(name) or outcomes(name) == {True}:
        return 1
    if not worded and column.header in ("n", "NR"):
        return 1
    return 3 if outcomes(name) == {False} or re.search(r"\bn ?f\b|total", text) else 2


def _stress_rank(column: Column, name: str, kind: str, unit: str | None) -> int:
    """Stresses by name come first, then whatever is in MPa, then loads and strains."""
    if (
        _OTHER_QUANTITY.search(name)
        or kind == "ratio"
        or (unit in ("length", "speed", "duration") and not kind)
    ):
        return 0
    named = _STRESS.search(name) or _SYMBOL.fullmatch(name)
    if unit == "force" or column.unit == "%":
        return 1 if named or kind or is_load(column) else 0
    if named:
        return 5 if kind or unit or name != "s" else 4
    bare = kind and len(name.split()) == 1 and unit is None
    if bare or (unit == "stress" and (kind or is_load(column))):
        return 4
    if unit == "stress":
        return 0 if re.fullmatch(r"[rfe] ?(?:[myue]|eh|el|p 0 2)?", name) else 3
    return 2 if is_load(column) and not _REMARK.search(name) else 0
