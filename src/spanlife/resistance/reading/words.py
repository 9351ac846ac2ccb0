"""Laboratories write these words for outcomes, in English, German, Dutch, French and Portuguese.

The patterns match folded text (lower case, no accents, single spaces).
"""

import re

from spanlife.files.cells import fold


def words(alternatives: str) -> re.Pattern[str]:
    """A pattern for any of these whole words. ``~`` stands for any letters, and ``_`` for a space."""
    pattern = "|".join(alternatives.split()).replace("~", r"\w*").replace("_", " ")
    return re.compile(rf"\b(?:{pattern})\b")


_RUNOUT = words(
    """run_?outs? ran_out run_?offs? runners? r_?o censored suspen[ds]~ surviv~ stopped discontinued
    interrupted unbroken unfailed uncracked
    no[nt]?(?:fail|fract|break|brok|crack)~ (?:riss|bruch|scheur|breuk)(?:frei|vrij)
    intact~ infinite? dnf
    durchl durchl(?:a|ae)uf~ durchgelaufen dl dauerl(?:a|ae)uf~ dauerfest ungebrochen abgebrochen ~abbruch
    gestoppt zensiert u?e?berlebt doorlo+p~ uitlo+p~ gestopt gecensureerd ongebroken afgebroken overleefd
    arretee?s? interrompue?s? censuree?s? survie infinie
    interrompid[oa]s? censurad[oa]s? sobreviv~ infinita"""
)
_FAILURE = words(
    """fail~ fractur~ broken? breaks? breakage ruptur~ crack~ uncensored exact
    ~bruch~ ~bruche gebrochen ~riss~ versag~ ausfall ausgefallen
    ~breuk~ gebroken bezw~ ~scheur~ gefaald falen
    rompue?s? casse~ fissur~ defaill~ ruine
    falh~ fratur~ rotura~ rompeu rompid[oa]s? rompimento rott[oa] rottura trinc~ quebr~"""
)
_DENIED_BEFORE = re.compile(
    r"\b(?:no|not|non|never|without|before|didn t|kein\w*|nicht|ohne|o|vor|geen|niet|zonder|pas|sans|aucune?"
    r"|avant|sem|nao|antes|sin|senza)(?: (?:d[ae]|a|yet|any|fatigue|visible|signs? of|houve|ha|ocorreu"
    r"|sichtbare\w|\w+ (?:or|nor|oder|noch|ni|nem)))* $"
)
_DENIED_AFTER = re.compile(
    r" (?:free|none|no|nein|nee|non|nao|keiner?)$| free\b| (?:\w+ )?(?:not|nicht|niet|non|nao) "
    r"(?:occur|reach|observ|detect|found|erreicht|eingetreten|festgestellt|bereikt|opgetreden|atteint|ocorr)"
)
_ARROWS = re.compile(r"^(?:[>≥→⇒↗↑➔∞]|[-=]+>|>=)+$")

RETEST = words(
    "re_?test~ re_?run~ re_?used previous~ former~ ex hochgesetzt~ wiederverwend~ herbeproe~ reteste~ reessa~"
)
RETEST_ADVICE = "may be a retest, and is used as a new specimen. If so, add prior_stress and prior_cycles"
VARIABLE_AMPLITUDE = words("variable_amplitude ^val?$ spectrum ~kollektiv random block_loading")
INVALID = words(
    """invalid~ excluded? discard~ rejected outlier not_(?:tested|valid|run|used) untested pending running
    ungu?e?ltig ausreisser verworfen nicht_(?:gepru?e?ft|gewertet|getestet) ongeldig niet_(?:getest|beproefd)
    exclue? non_(?:testee?|valide) descartad[oa] nao_ensaiad[oa]"""
)
SERIES = words(
    """series? ~reihe ~reeks group[e]? gruppe groep grupo data_?set campaign batch charge lote? material
    werkstoff materiaal materiau detail kerbfall source reference curves? alloy grade"""
)
#: Where or how a specimen failed.
PLACE = words(
    """toes? roots? weld~ haz base parent metal plate flange web stiffener gusset bolt~ holes? rivet~
    thread~ notch~ grips? clamp~ edges? corners? surface internal inclusion~ pores? defect~ fillet shoulder
    gauge gage section bars? wires? strands? studs? anchor~ coupler shear~ buckl~ crush~ delam~ debond~
    pull_?out bottom top ~naht~ ~wurzel~ grundwerkstoff~ grundmaterial wez ~einspannung ~blech~ ~kerbe steg
    flansch gurt ~loch~ ~kante las lasnaad lasteen teen wortel moedermateriaal pied racine soudure cordon
    solda raiz margem
    ductile brittle fatigue static type mode"""
)
YES = frozenset({"1", "true", "t", "yes", "y", "ja", "j", "wahr", "waar", "oui", "vrai", "sim", "verdadeiro"})
NO = frozenset({"0", "false", "no", "n", "nein", "falsch", "nee", "onwaar", "non", "faux", "nao", "falso"})
NOTHING = frozenset({"none", "keine", "keiner", "kein", "geen", "aucun", "aucune", "nenhum", "nenhuma"})
CROSSES = frozenset({"x", "×", "✓", "✔", "✗", "✘", "√", "☒", "☑", "*", "+", "●", "•", "v"})


def outcomes(text: str) -> set[bool]:
    """What the words say: True for a run-out, False for a failure; both or neither if they leave it open."""
    if _ARROWS.match(text):
        return {True}
    folded, said = fold(text[:500]), set()
    for pattern, runout in ((_RUNOUT, True), (_FAILURE, False)):
        for found in pattern.finditer(folded):
            if runout or not _RUNOUT.fullmatch(found[0]):  # an "Abbruch" is no "Bruch"
                denied = _DENIED_BEFORE.search(folded[: found.start()]) or (
                    not runout and _DENIED_AFTER.match(folded, found.end())
                )
                said.add(runout != bool(denied))
    if said == {True} and RETEST.search(folded) and not _RUNOUT.match(folded):
        return {True, False}  # "retest of a run-out" does not say how this test ended
    return said


def is_unknown(folded: str) -> bool:
    """Whether a cell holds words, and they name no outcome, place of failure, retest or invalid test."""
    known = outcomes(folded) or any(pattern.search(folded) for pattern in (PLACE, RETEST, INVALID))
    return folded[:1].isalpha() and not known


def outcome(text: str) -> bool | None:
    said = outcomes(text)
    return said.pop() if len(said) == 1 else None
