"""The same six tests, written as laboratories write them. Each form must give those tests."""

import math

import numpy as np
import pytest

from spanlife import InputError
from spanlife.resistance.reading.datasets import load_tests
from spanlife.resistance.reading.settings import ReadOptions

STRESS = [225, 200, 180, 150, 120, 108]
CYCLES = [38927, 112302, 422491, 980233, 2504216, 17804820]
RUNOUT = [False] * 5 + [True]


def table(header, row, last=None, before="", after=""):
    """`row` is a format of s, n and i; `last` is the run-out's, if it differs."""
    lines = []
    for i, (s, n, runout) in enumerate(zip(STRESS, CYCLES, RUNOUT, strict=True), 1):
        values = {"s": s, "n": n, "i": i, "a": s / 2, "top": s / 0.8, "low": s / 4, "ksi": s / 6.894757293168}
        values |= {"k": n / 1e3, "m": n / 1e6, "lg": math.log10(n), "ln": math.log(n), "r": int(runout)}
        values |= {"dots": f"{n:,}".replace(",", "."), "gaps": f"{n:,}".replace(",", " "), "twice": 2 * n}
        values["level"] = (i + 1) // 2
        lines.append((last if runout and last else row).format(**values))
    return before + "\n".join([header, *lines] if header else lines) + "\n" + after


def read(folder, text, **options):
    path = folder / "tests.csv"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_tests(path, ReadOptions.parse(options))


def assert_the_six(reading):
    np.testing.assert_allclose(reading.tests["stress"], STRESS, rtol=1e-9)
    np.testing.assert_allclose(reading.tests["cycles"], CYCLES, rtol=1e-9)
    assert reading.tests["runout"].tolist() == RUNOUT


def check(folder, text, warns=None, **options):
    reading = read(folder, text, **options)
    assert_the_six(reading)
    if warns:
        assert any(warns in warning for warning in reading.warnings), reading.warnings
    else:
        assert reading.warnings == []


def names(text):
    return [name.strip() for name in text.replace("\n", "|").split("|") if name.strip()]


RANGES = """Stress|STRESS RANGE|stress_range|StressRange|stressrange_MPa|StressMPa|Stress range, MPa|S
S (MPa)|ΔS|Δσ|∆σ [N/mm²]|Δσ_nom in N/mm2|Δσ / MPa|delta_sigma|DeltaSigma|dsigma|Sr|S_r [MPa]|σr|DS|Range
Range (MPa)|Nominal stress range Δσ (MPa)|Stress (range)|Stress range (Δσ)|Δτ [MPa]|Double amplitude [MPa]
2σa|2·Sa [MPa]|Stress peak-to-peak|Load range [MPa]|Constant amplitude stress range|Stress level [MPa]
Stress [N/mmÂ²]|Schwingbreite|Spannungsschwingbreite Δσ [N/mm²]|Nennspannung|Spannungsdifferenz
Doppelamplitude [MPa]|Spanningsinterval|Spanningswisseling [MPa]|spanningsbereik|Spanning (N/mm2)
Étendue de contrainte (MPa)|Variation de contrainte|Contrainte en MPa|Variação de tensão (MPa)
Faixa de tensões|Tensão|Δf (MPa)|fr (MPa)|$\\Delta\\sigma$ [MPa]|Stress range [N mm^-2]|Stress range (MN/m²)
Hot-spot stress range|Max. stress range
Delta S|delta_s|Stress range (MPa, R=0.1)"""
AMPLITUDES = """Stress amplitude|Amplitude|amplitude_MPa|Sa|S_a [MPa]|σa|σ_a (MPa)|sigma_a|Alternating stress
Stress (amplitude)|Stress amp.|Δσ/2|Semi-range of stress|Stress [± MPa]|Spannungsamplitude|Spannungsausschlag
Ausschlagspannung|Spanningsamplitude|Amplitude de contrainte|Contrainte alternée|Amplitude de tensão|Salt"""
LIVES = """Cycles|N|n|Nf|N_f|Nf [-]|N (cycles)|Cycles (N)|Life|Fatigue life|Life N (cycle)|No. of cycles
# cycles|cycles_to_failure|NCycles|n_cycles|Endurance|Number of cycles to failure or run-out|Load cycles
Cycle count|Cycles (run-out at 10^7)|Cycles (max 2x10^7)|Lastspielzahl|Schwingspielzahl N|Bruchlastspielzahl
Lastwechsel|Zyklen|Lebensdauer|N_B|Aantal wisselingen|Cycli|Levensduur|Spanningswisselingen|Nombre de cycles
N_R|Durée de vie|Número de ciclos|Nº de ciclos|Vida (ciclos)|Cycles at failure/runout|N cycles|N [cycles]"""
THOUSANDS = """kilocycles|kcycles|Cycles (thousands)|Cycles [k]|Cycles x1000|Cycles (x 1,000)|N [10^3]|N ×10³
N/1000|N (10³ cycles)|N x 10^-3|Life ('000 cycles)|N [1e3]|Lastwechsel in Tsd.|Milliers de cycles
Cycles (1000s)|N_k|kCycles|Cycles (×103)|Life [kcycles]|kilo-cycles"""
MILLIONS = (
    "Mcycles|Megacycles|Cycles (millions)|N [×10⁶]|N (10^6)|N in Mio.|Milhões de ciclos|Cycles (M)|N [E6]"
)


@pytest.mark.parametrize(
    ("headers", "header", "row"),
    [
        (RANGES, "{};cycles;runout", "{s};{n};{r}"),
        (AMPLITUDES, "{};cycles;runout", "{a};{n};{r}"),
        ("Stress range (ksi)|stress_ksi|Sr, ksi|S [kip/in²]", "{};cycles;runout", "{ksi};{n};{r}"),
        ("Stress [kN/cm²]|Stress (daN/mm2)", "{};cycles;runout", "{s}e-1;{n};{r}"),
        (LIVES, "Nr.;stress;{};runout", "{i};{s};{n};{r}"),
        (THOUSANDS, "stress;{};runout", "{s};{k};{r}"),
        (MILLIONS, "stress;{};runout", "{s};{m};{r}"),
        ("log N|logN|log10(N)|lg N|Log cycles|log10_cycles|log(Nf)", "stress;{};runout", "{s};{lg};{r}"),
        ("ln N|ln(cycles)|log N", "stress;{};runout", "{s};{ln};{r}"),
        ("Reversals to failure|2Nf", "stress;{};runout", "{s};{twice};{r}"),
    ],
    ids=lambda value: value[:12],
)
def test_column_names(tmp_path, subtests, headers, header, row):
    for name in names(headers):
        with subtests.test(name):
            check(tmp_path, table(header.format(name), row))


@pytest.mark.parametrize(
    "form",
    names(
        """Run-out:0:1|RunOut:no:yes|is_runout:False:True|runout:F:T|Runout?:N:Y|RO::x|Run out:-:X|runout::RO
        runout:0.0:1.0|Censored:0:1|Censored:uncensored:censored|Suspended::✓|Failed:1:0|Failure:yes:no
        Broken:x:|fracture:T:F|event:1:0|Failure (Y/N):Y:N|Status:F:S|Censor:F:C|Result:Failure:Runout
        Status:F:R|Status:failed:survived|Outcome:weld toe:no failure|Failure/Runout:F:RO
        Result:broken:not broken|Failure:weld toe:none|Failure location:toe:did not fail
        Failure mode:root crack:run-out|Notes::test stopped|Remarks::no visible cracks|Comment::runner
        Status (1=failure, 0=runout):1:0|Code (0 = failed, 2 = run-out):0:2|Runout (1=yes, 0=no):0:1
        Status (failure=0, runout=1):0:1|Durchläufer:nein:ja|Durchlaeufer:FALSCH:WAHR|DL::x|Bruch:ja:nein
        Ergebnis:B:D|Bemerkung:Bruch:ohne Bruch|Bemerkung:Anriss:abgebrochen|Befund:gebrochen:kein Riss
        Doorloper:nee:ja|Opmerking:breuk:geen breuk|Resultaat:bezweken:niet bezweken|Rupture:oui:non
        Rupture:O:N|Résultat:R:NR|État:rompu:non rompu|Remarque:rupture:pas de rupture|Ruptura:sim:não
        Falha:S:N|Status::>|Resultado:rompeu:não rompeu|Observação:fratura:interrompido|Obs.::sem falha
        ::runout|Whatever::→|Notes:crack at the toe:run-out, retested later|Result:F:NF
        Type:Failure:Suspension|Failed?:yes:stopped
        Note::failure did not occur|Note::stopped before failure|Note::No cracks or failure|Note::crack-free
        Note::Bruch nicht erreicht|Note::rissfrei|Note::Crack - none|Note::Durchl.|Note::nofailure|Runout::R
        Failure or Censor:Failure:Censor|Run-out cycles:1e7:1e7|Note:failure not at the weld:R.O."""
    ),
)
def test_runout_columns(tmp_path, form):
    header, failed, ran_out = form.split(":")
    check(tmp_path, table(f"stress;cycles;{header}", "{s};{n};" + failed, "{s};{n};" + ran_out))


@pytest.mark.parametrize(
    "life",
    names(
        """>{n}|> {n}|≥{n}|>= {gaps}|{n}+|{n}*|{n} *|*{n}|{n}†|{n} (runout)|{n} DL|{n} RO|{n}→|{n} ->|({n})
        {n} 1)|{n}(1)|{n}a|{n}¹|>1.780482×10^7|>1,780482·10⁷|>17.80482 Mio.|{n} (no failure)|runout at {n}
        >{n} cycles|>{n}*"""
    ),
)
def test_marks_beside_the_life(tmp_path, life):
    check(tmp_path, table("stress;cycles", "{s};{n}", "{s};" + life))


PLAIN = "{s},{n},{r}"
LAYOUTS = {
    "max and R": table("Smax,R,N,runout", "{top},0.2,{n},{r}"),
    "max and min": table("σmax [MPa],σmin [MPa],N,runout", "{top},{low},{n},{r}"),
    "upper and lower": table("σo;σu;N;DL", "{top};{low};{n};{r}"),
    "max and mean": table("Max stress,Mean stress,N,runout", "{s},{a},{n},{r}"),
    "max, strength and R": table("σmax,σu,Stress ratio,N,runout", "{top},510,0.2,{n},{r}"),
    "R in the title": table("Oberspannung;N;DL", "{top};{n};{r}", before="Versuche mit R = 0,2\n"),
    "R in a cell above": table("Max. stress;N;DL", "{top};{n};{r}", before="Stress ratio:;0.2\n\n"),
    "fully reversed": table("Maximum stress,R-value,N,runout", "{a},−1,{n},{r}"),
    "compression": table("Smax,Smin,N,runout", "-{low},-{top},{n},{r}"),
    "everything": table(
        "ID,Fmax [kN],Load range [kN],Area [mm2],σmax,σmin,σm,σa,Δσ,R,f [Hz],Yield stress,N,log N,runout",
        "A{i},50,40,200,{top},{low},99,{a},{s},0.2,10,355,{n},{lg},{r}",
    ),
    "two units": table("Sr (ksi),Sr (MPa),N,runout", "{ksi:.1f},{s},{n},{r}"),
    "crack and failure": table("S,Cycles to crack,Cycles to failure,runout", "{s},1000,{n},{r}"),
    "predicted lives": table("S,N predicted,N,runout", "{s},1000,{n},{r}"),
    "n counts the rows": table("n,S,N,runout", "{i},{s},{n},{r}"),
    "plus-minus": table("Stress,N,runout", "±{a},{n},{r}"),
    "units in cells": table("Stress,N,runout", "{ksi} ksi,{n} cycles,{r}"),
    "column of units": table("Stress,Unit,N,runout", "{ksi},ksi,{n},{r}", "{s},MPa,{n},{r}"),
    "minimum and R": table("Smin,R,N,runout", "-{top},5,{n},{r}"),
    "no torsion": table("sigma_a [MPa],tau_a [MPa],N,runout", "{a},0,{n},{r}"),
    "Spanish denial": table("S,N,Estado", "{s},{n},Rotura", "{s},{n},Sin rotura"),
    "R in percent": table("Smax,R [%],N,runout", "{top},20,{n},{r}"),
    "limit among the units": table("Sa;N;DL\n[MPa];10000000;", "{a};{n};{r}"),
    "chemical analysis": table("Stress,Cycles,runout,S,N,Sr", "{s},{n},{r},0.0{i},0.01,0.2"),
    "places of failure": table("S,N,Failure", "{s},{n},weld toe", "{s},{n},none").replace(
        "weld toe", "HAZ", 1
    ),
    "unit row": table("Stress,Life,Runout\nksi,kcycles,-", "{ksi},{k},{r}"),
    "1000 as a unit": table("S,N,runout\nMPa,1000,", "{s},{k},{r}"),
    "unit row in brackets": table("Δσ;N;DL\n[ksi];[10^3];", "{ksi};{k};{r}"),
    "names, symbols, units": table("Stress amplitude;Life;Run-out\nσ;N;\nMPa;-;-", "{a};{n};{r}"),
    "names over two rows": table("Stress,Number of,Run\namplitude,cycles,out", "{a},{n},{r}"),
    "heading over two columns": table(
        "No.,Stress [MPa],,Cycles,Note\n,max,min,,", "{i},{top},{low},{n},", "{i},{top},{low},{n},RO"
    ),
    "heading with the unit": table(",Stress (ksi),,\nID,range,N,runout", "{i},{ksi},{n},{r}"),
    "line break in a name": table('"Stress\namplitude","Cycles\n[-]",runout', "{a},{n},{r}"),
    "settings above": table("S,N,runout", PLAIN, before="Steel,S355,\nLoading,constant amplitude,\nR,0.1,\n"),
    "title with commas": table(
        "S,N,runout", PLAIN, before="Constant amplitude tests, stress range and cycles, 2020\n"
    ),
    "parameter table above": table("S,N,runout", PLAIN, before="fy,fu,t\n355,510,12\n\n"),
    "comments": table("% S,N,runout", PLAIN + "\n% checked", before="% lab 3, rig 2, steel\n"),
    "sep line": table("S;N;runout", "{s};{n};{r}", before="sep=;\n"),
    "numbered specimens": table("#,S,N,runout", "#{i},{s},{n},{r}"),
    "pandas index": table(",S,N,runout", "{i},{s},{n},{r}"),
    "R's row names": table('"S" "N" "runout"', '"{i}" {s} {n} {r}'),
    "lines in quotes": table('"S,N,runout"', '"{s},{n},{r}"'),
    "Excel's text guard": table("S,N,runout", '="{s}",\'{n},{r}'),
    "blanks after commas": table("S, N, runout", '{s}, "{n:,}", {r}'),
    "commas in names": table("Stress, MPa;Life, cycles;Run-out", "{s},0;{dots};{r}"),
    "commas in a remark": table("S,N,note", "{s},{n},toe, left side", "{s},{n},stopped, Monday"),
    "inch marks": table("ID,S,N,runout", '1/2" bolt,{s},{n},{r}'),
    "ditto marks": table("S,N,runout,Lab", '{s},{n},{r},"'),
    "stray quote": table("S,N,runout,note", '{s},{n},{r},"toe'),
    "Swiss thousands": table("S;N;runout", "{s};{n:_};{r}").replace("_", "’"),
    "narrow spaces": table("S\tN\trunout", "{s}\t{gaps}\t{r}").replace(" ", "\u202f"),
    "three decimals": table("S\tN\trunout", "{s}.000\t{n}\t{r}"),
    "Fortran": table("S N runout", "{s}.0D+00 {n:.7E} {r}"),
    "single spaces": table(
        "Stress range [MPa] Cycles to failure Result", "{s} {n} failure", "{s} > {n} no failure"
    ),
    "aligned": table(
        "  Test no.   Stress range   Cycles", "{i:>10}{s:>15}{n:>11}", "{i:>10}{s:>15}   >{gaps}"
    ),
    "aligned with holes": table(
        "Specimen  Run-out  Stress  Cycles",
        "P {i}                {s}     {n}",
        "P {i}       x        {s}     {n}",
    ),
    "aligned with a rule": table(
        "S      N         DL\n[MPa]  [-]\n-----  --------  --", "{s}    {n}", "{s}    {n}  x"
    ),
    "aligned with one unit": table(
        "N         Stress   Result\n          (ksi)", "{n:<10}{ksi:.9f}   failed", "{n:<10}{ksi:.9f}   DL"
    ).replace("Stress ", "Stress       "),
    "tabs to line up": table("Stress range\tCycles\t\trunout", "{s}\t\t{n}\t\t\t{r}"),
    "blanks above tabs": table("# stress cycles runout", "{s}\t{n}\t{r}"),
    "Markdown": table("| S | N | runout |\n|---|--:|:-:|", "| {s} | {n} | {r} |"),
    "column of run-out lives": table("S,N failure,N runout", "{s},{n},", "{s},,{n}"),
    "column of run-out stresses": table("Cycles,Stress (failed),Stress (run-out)", "{n},{s},", "{n},,{s}"),
    "lives under Runout": table("S,Cycles,Runout", "{s},{n},", "{s},,{n}"),
    "section of run-outs": table("S,N\nFailures", "{s},{n}", "Run-outs:\n{s},{n}"),
    "footnote on the label": table("ID,S,N", "P{i},{s},{n}", "P{i}*,{s},{n}", after="* did not fail\n"),
    "footnote on the stress": table("S,N", "{s},{n}", "{s}*,{n}", after="\n*Run-out\n"),
    "legend in a note": table("S,N,Status", "{s},{n},2", "{s},{n},7", after="# 2 = failure; 7 = run-out\n"),
    "empty template rows": table(
        "ID,S,N,runout", "{i},{s},{n},{r}", after="7,,,\n8,,,\n,,,\nTested by the lab\n"
    ),
    "on its side": "Stress,225,200,180,150,120,108\nCycles,38927,112302,422491,980233,2504216,>17804820\n",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(tmp_path, name):
    check(tmp_path, LAYOUTS[name])


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"]
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    text = table("Étendue de contrainte;Durée de vie;Durchläufer", "{s};{n};{r}")
    check(tmp_path, text.replace("\n", line_end).encode(encoding))


DOUBTFUL = {
    "censor, 0 ran out": (
        table("S,N,censor", "{s},{n},1", "{s},{n},0"),
        "runout_value: 0",
        {"runout_value": 0},
    ),
    "censor, 1 ran out": (table("S,N,censor", PLAIN), "runout_value: 1", {"runout_value": 1}),
    "chart symbols": (
        table("S,N,Status", "{s},{n},x", "{s},{n},o"),
        "runout_value: 'o'",
        {"runout_value": "o"},
    ),
    "lone sign": (table("S,N,Note", "{s},{n},", "{s},{n},R"), "runout_value: 'r'", {"runout_value": "r"}),
    "no place of failure": (
        table("ID,S,N,Failure site", ",{s},{n},toe", ",{s},{n},-"),
        "a blank",
        {"runout_value": ""},
    ),
    "heading among the tests": (
        table("S,N,runout", PLAIN, "Series B\n" + PLAIN),
        "'Series B'",
        {"split_by": "none"},
    ),
    "load": (table("load,N,runout", PLAIN), "stress_is", {"stress_is": "range"}),
    "stress beside R": (table("stress,N,runout,R", PLAIN + ",-1"), "stress_is", {"stress_is": "range"}),
    "lost Greek": (table("?? [MPa],N,runout", PLAIN), "stress_is", {"stress_is": "range"}),
    "no header": (
        table("", "{n} {s} {r}"),
        "stress: 2, cycles: 1",
        {"columns": {"stress": 2, "cycles": 1, "runout": 3}, "runout_value": 1},
    ),
    "pass or fail": (
        table("S,N,Pass/Fail", "{s},{n},Fail", "{s},{n},Pass"),
        "'Pass'",
        {"runout_value": "Pass"},
    ),
    "unknown place of failure": (
        table("S,N,Failure", "{s},{n},spoina", "{s},{n},"),
        "'spoina' in rows 2",
        {"runout_value": ""},
    ),
    "only a unit": (table("MPa,kcycles,runout", "{s},{k},{r}"), "stress_is", {"stress_is": "range"}),
    "unknown word at the longest": (
        table("S,N,Kind", "{s},{n},Failed", "{s},{n},Right"),
        "runout_value: 'Right'",
        {"runout_value": "Right"},
    ),
    "unknown word beside a run-out": (
        table("S,N,Result", "{s},{n},failed", "{s},{n},run-out").replace("failed", "held", 1),
        "'held' in row 2",
        {"runout_value": "run-out"},
    ),
    "two series": (table("series,S,N,runout", "{r},{s},{n},{r}"), "split_by", {"split_by": "none"}),
    "header again": (table("S,N,runout", PLAIN, "\nS,N,runout\n" + PLAIN), "split_by", {"split_by": "none"}),
    "total": (table("S,N,runout", PLAIN, after="Total,21862989,1\n"), "row 8", {"last_row": 7}),
    "mean": (table("ID,S,N,runout", "{i}," + PLAIN, after="Mean,163.8,3643831,\n"), "row 8", {"last_row": 7}),
    "bare sums": (table("S,N,runout", PLAIN, after="983,21862989,1\n"), "row 8", {"last_row": 7}),
    "no life": (table("S,N,runout", PLAIN, after="100,n/a,\n90,not tested,\n"), "rows 8, 9", {"last_row": 7}),
    "commented out": (table("S,N,runout", PLAIN, after="#100,5000,0\n"), "row 8", {"last_row": 7}),
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_likely_reading_warns_until_it_is_confirmed(tmp_path, name):
    text, warning, setting = DOUBTFUL[name]
    check(tmp_path, text, warns=warning)
    check(tmp_path, text, **setting)


AMBIGUOUS = {
    "unknown names": (table("foo,bar,runout", PLAIN), {"columns": {"stress": "foo", "cycles": "B"}}),
    "two ranges": (
        table("Nominal stress range,Notch stress range,N,runout", "{s},{top},{n},{r}"),
        {"columns": {"stress": 1}},
    ),
    "maximum alone": (table("Smax,N,runout", "{top},{n},{r}"), {"stress_ratio": 0.2}),
    "force": (table("Load range [kN],N,runout", "{low},{n},{r}"), {"stress_unit": 4}),
    "strain": (table("Strain range (%),N,runout", "{s}e-3,{n},{r}"), {"stress_unit": 1000}),
    "pascals": (table("stress,N,runout", "{s}e6,{n},{r}"), {"stress_unit": "Pa"}),
    "ksi in the title": (
        table("S,N,runout", "{ksi},{n},{r}", before="All stresses in ksi\n"),
        {"stress_unit": "ksi"},
    ),
    "ksi above the labels": (
        table("ID,S,N,runout", "{i},{ksi},{n},{r}", before="Stresses in ksi\n"),
        {"stress_unit": "ksi"},
    ),
    "amplitude in the title": (
        table("S,N,runout", "{a},{n},{r}", before="# S is the amplitude\n"),
        {"stress_is": "amplitude"},
    ),
    "amplitude for range": (
        table("Smax,Smin,Amplitude,N,runout", "{top},{low},{s},{n},{r}"),
        {"stress_is": "range"},
    ),
    "thousands unsaid": (table("S,N,runout", "{s},{k},{r}"), {"cycles_unit": 1000}),
    "millions unsaid": (table("S,N,runout", "{s},{m},{r}"), {"cycles_unit": 1e6}),
    "logarithms unsaid": (table("S,N,runout", "{s},{lg},{r}"), {"cycles_are": "log10"}),
    "natural logarithms unsaid": (table("S,N,runout", "{s},{ln},{r}"), {"cycles_are": "ln"}),
    "one bad row": (table("S,N,runout", PLAIN, "95,lost,0\n" + PLAIN), {"skip_rows": [7]}),
    "one life of zero": (table("S,N,runout", PLAIN, "95,0,0\n" + PLAIN), {"skip_rows": [7]}),
    "one life cut short": (table("S;N;runout", "{s};{n};{r}", "95;12.5;0\n{s};{n};{r}"), {"skip_rows": [7]}),
    "level and stress": (
        table("Stress level,Stress value,N,runout", "{level},{s},{n},{r}"),
        {"columns": {"stress": 2}},
    ),
    "millions misstated": (table("S,N [10^6],runout", PLAIN), {"cycles_unit": 1}),
    "censored, 0 ran out": (table("S,N,censored", "{s},{n},1", "{s},{n},0"), {"runout_value": 0}),
    "three codes": (table("S,N,Status", "{s},{n},{i}"), {"runout_value": 6}),
    "unknown word": (
        table("S,N,Result", "{s},{n},failed", "{s},{n},held").replace("failed", "odd", 1),
        {"runout_value": "held"},
    ),
    "both in a remark": (
        table("S,N,Note", "{s},{n},", "{s},{n},stopped at a crack"),
        {"runout_value": "stopped at a crack"},
    ),
    "star at a short test": (table("S,N,runout", PLAIN).replace("38927", "38927*"), {"runout_value": "none"}),
    "flags disagree": (table("S,N,runout,failed", PLAIN + ",1"), {"columns": {"runout": "runout"}}),
    "second table": (
        table("S,N,runout", PLAIN, after="\nAmplitude,Life,Note\n50,100000,\n"),
        {"header_row": 1},
    ),
    "results below": (table("S,N,runout", PLAIN, after="\nslope,intercept\n3,12\n"), {"last_row": 7}),
    "no header, many columns": (
        table("", "{top},{s},{n},>"[:-2], "{top},{s},>{n}"),
        {"columns": {"stress": 2, "cycles": 3}},
    ),
}


@pytest.mark.parametrize("name", AMBIGUOUS)
def test_a_refusal_names_the_setting_that_works(tmp_path, name):
    text, setting = AMBIGUOUS[name]
    with pytest.raises(InputError, match=rf"tests\.csv.*`{next(iter(setting))}"):
        read(tmp_path, text)
    check(tmp_path, text, **setting)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            table("S,N,runout", PLAIN).replace("112302", "1123O2"),
            "row 3, column 'N': '1123O2' is not a number",
        ),
        (table("S,N,runout", PLAIN).replace("180,", "abc,"), "row 4, column 'S': 'abc' is not a number"),
        (table("S,N,runout", PLAIN).replace("112302", "<112302"), "row 3.*not a number"),
        (table("S,N,runout", PLAIN).replace("112302", "1e999"), "row 3.*not a number"),
        (table("S,N,runout", PLAIN).replace("112302", "0"), "row 3.*must be positive"),
        (table("S,N,runout", PLAIN).replace("200,", "-200,"), "row 3.*must be positive"),
        (table("S,N,runout", PLAIN).replace("112302,0", "112302,2"), "row 3.*runout_value"),
        (table("S,N,runout", "{s},{n:,},{r}"), "row 2.*cut at its decimal comma"),
        (table("S,N", "{s},5,{n}"), "row 2.*cut at its decimal comma"),
        (table("S N", "{s} {gaps}"), "row 2.*cut at its decimal comma"),
        (table("S,N,Note", "{s},{n:,}").partition("120,")[0], "row 2.*cut at its decimal comma"),
        (table("Smax,R,N", "{s},1,{n}"), "row 2, column 'R'.*does not change"),
        (table("Mean stress,N", "{s},{n}"), "mean gives no stress range"),
        (table("S,N,prior_stress,prior_cycles", "{s},{n},100,"), "row 2.*needs both"),
        (table("S,N,,S,N", "{s},{n},,{a},{twice}"), "could be in any of"),
        (table("S,N\nMPa,-", "{s},{n}", "ksi,-\n{ksi},{n}"), "row 8: these units"),
        ("S,N\n100,many\n", "row 2, column 'N': 'many' is not a number"),
        ("S,N,runout\n", "no row has a number"),
        ("\n\n", "is empty"),
        ("<html><table><tr><td>S</td></tr></table></html>", "HTML or XML"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not text"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_faults_are_refused_with_their_place(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
