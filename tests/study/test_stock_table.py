import json

import openpyxl
import pytest

from spanlife import InputError
from spanlife.core.caveat import Severity
from spanlife.study.config import Bridge
from spanlife.study.stock_settings import StockOptions
from spanlife.study.stock_table import read_stock

DEFAULTS = {"traffic": "site", "design_life": 100, "dynamic_factor": 1.1}
HEADER = (
    "bridge,detail,spans,effect,at,stress_per_effect,curves,lane_share_1,lane_share_2,adtt,years_served\n"
)
FIRST = "007,mid,20+30.5+20,moment,35,0.04,en1993_80,0.6,0.3,1500,40\n"
SECOND = "007,pier,20+30.5+20,shear,19.9,0.125,en1993_71 aashto_e,1,0,1500,40\n"
SHARED = DEFAULTS | {"spans": [20, 30.5, 20], "adtt": 1500, "years_served": 40}
MID = {"effect": "moment", "at": 35, "stress_per_effect": 0.04, "curves": "en1993_80"}
PIER = {"effect": "shear", "at": 19.9, "stress_per_effect": 0.125, "curves": ["en1993_71", "aashto_e"]}
IN_CONFIG = [
    SHARED | {"details": {"mid": MID | {"lane_shares": {1: 0.6, 2: 0.3}}}},
    SHARED | {"details": {"pier": PIER | {"lane_shares": {1: 1, 2: 0}}}},
]


def read(folder, text, encoding="utf-8", **options):
    path = folder / "stock.csv"
    if text is not None:
        path.write_text(text, encoding=encoding)
    return read_stock([path], StockOptions.parse({"files": "stock.csv", "defaults": DEFAULTS} | options))


def assert_as_in_config(stock):
    assert [entry.problem for entry in stock.entries] == [None, None]
    assert [entry.settings for entry in stock.entries] == list(map(Bridge.parse, IN_CONFIG))
    assert [(entry.bridge, entry.caveats) for entry in stock.entries] == [("007", [])] * 2


def codes(caveats):
    return [caveat.code for caveat in caveats]


FORMS = {
    "plain": HEADER + FIRST + SECOND,
    "German Excel": "Brücken 2024\n\n"
    "Bridge;Detail;Spans [m];Effect;At [m];Stress per effect [MPa/kNm];Curve;Lane share 1;Lane share 2;ADTT;"
    "Years served\n"
    "007;mid;20 + 30,5 + 20;Moment;35,0;0,04;EN1993_80;60%;0,3;1.500;40\n"
    ';pier;;SHEAR;19,9;0,125;"en1993_71; aashto_e";1;0;;\n',
    "other units": HEADER.replace("spans", "spans_mm").replace(",at,", ",at (cm),").replace("_1,", "_1 [%],")
    + '007,mid,20000/30500/20000,moment,3500,4e-2,en1993_80,60,0.3,"1,500",40\n'
    + '007,pier,"[20 m, 30.5 m, 20 m]",shear,1990,0.125,en1993_71+aashto_e,100,0,-,40\n',
}


@pytest.mark.parametrize("name", FORMS)
def test_a_row_is_the_bridge_as_config_yaml_would_give_it(tmp_path, name):
    stock = read(tmp_path, FORMS[name], encoding="cp1252")
    assert_as_in_config(stock)
    assert stock.caveats == []
    assert "row" not in json.dumps(stock.entries[0].values)


def test_a_workbook_with_merged_bridge_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(HEADER.strip().split(","))
    book.active.append(["007", "mid", "20+30.5+20", "moment", 35, 0.04, "en1993_80", 0.6, 0.3, 1500, 40])
    book.active.append([None, "pier", None, "shear", 19.9, 0.125, "en1993_71\naashto_e", 1, 0])
    for letter in "ACJK":
        book.active.merge_cells(f"{letter}2:{letter}3")
    book.save(tmp_path / "stock.csv")
    assert_as_in_config(read(tmp_path, None))


@pytest.mark.parametrize("cell", ["#REF!", "=2024-1984"])
def test_a_workbook_s_cell_without_a_value_does_not_take_the_default(tmp_path, cell):
    book = openpyxl.Workbook()
    for row in (["bridge", "spans", "years_served"], ["A", 24, 40], ["B", 24, cell], ["C", 24, 10]):
        book.active.append(row)
    book.save(tmp_path / "stock.csv")
    problems = [entry.problem for entry in read(tmp_path, None, defaults=MID | {"at": 12}).entries]
    assert problems[::2] == [None, None] and "row 3, column 'years_served': holds an error" in problems[1]


def test_names_in_an_eastern_code_page_ask_for_the_encoding(tmp_path):
    text = HEADER + FIRST.replace("007", "Мост")
    assert codes(read(tmp_path, text, encoding="cp1251").caveats) == ["encoding_guessed"]
    options = StockOptions(files="stock.csv", encoding="cp1251")
    assert read_stock([tmp_path / "stock.csv"], options).entries[0].bridge == "Мост"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.04", "lots", "column 'stress_per_effect': 'lots' is not a number. Write one number"),
        ("0.04", "0,04", "'40' stands to the right of the last header"),
        ("0.04", "", "stress_per_effect: this key is required. Fill in its cell"),
        (",35,", ",95,", "column 'at': 95 m is off the bridge. Give a place from 0 to 70.5 m"),
        ("moment", "momnet", "column 'effect': unknown value 'momnet'. Did you mean 'moment'"),
        ("20+30.5+20", '"20,30"', "column 'spans': is '20,30' one number or two"),
        ("20+30.5+20", "20+x", "column 'spans': 'x' is not a number"),
        ("0.3", "30", "column 'lane_share_2': a share of 30"),
        (",40", ",#REF!", "column 'years_served': '#REF!' is not a number"),
        (",40", ",-40", "column 'years_served': should be greater than or equal to 0"),
        ("bad", "", "the detail needs a name"),
        ("bad", "mid", "row 2 has the same bridge and detail"),
    ],
)
def test_a_bad_row_is_named_and_costs_only_its_own_detail(tmp_path, old, new, message):
    stock = read(tmp_path, HEADER + FIRST + FIRST.replace("mid", "bad").replace(old, new) + SECOND)
    bad = stock.entries.pop(1)
    assert bad.settings is None and "stock.csv, row 3" in bad.problem and message in bad.problem
    assert bad.detail not in ("mid", "pier")
    assert_as_in_config(stock)


def test_a_repeated_detail_with_other_values_casts_doubt_on_the_first(tmp_path):
    first, second = read(tmp_path, HEADER + FIRST + FIRST.replace("0.04", "0.08")).entries
    assert codes(first.caveats) == ["stock_detail_repeated"] and second.detail == "mid (row 3)"


def test_rows_of_one_bridge_that_disagree_are_doubted(tmp_path):
    younger = SECOND.replace(",40\n", ",4\n")
    tie = read(tmp_path, HEADER + FIRST + younger).entries
    assert [codes(entry.caveats) for entry in tie] == [["stock_values_clash"]] * 2
    assert [entry.settings.years_served for entry in tie] == [40, 4]
    outvoted = read(tmp_path, HEADER + FIRST + FIRST.replace("mid", "end") + younger).entries
    assert [len(entry.caveats) for entry in outvoted] == [0, 0, 1]


def test_a_default_that_contradicts_the_bridge_s_other_row_is_doubted(tmp_path):
    text = HEADER + FIRST + SECOND.replace(",40\n", ",\n")
    first, second = read(tmp_path, text, defaults={"years_served": 10}).entries
    assert first.caveats == [] and "from `defaults`, but 40" in second.caveats[0].text


@pytest.mark.parametrize(
    ("header", "severity"),
    [("years_serve", Severity.DOUBT), ("Year built", Severity.DOUBT), ("Owner", Severity.WARNING)],
)
def test_an_unknown_column_is_mentioned_until_it_is_listed(tmp_path, header, severity):
    text = HEADER.replace("years_served", header) + FIRST
    (caveat,) = read(tmp_path, text).caveats
    assert caveat.severity == severity and header in caveat.text
    assert read(tmp_path, text, ignore_columns=header).caveats == []
    assert read(tmp_path, text, columns={"years_served": header}).entries[0].settings.years_served == 40


def test_a_unit_that_is_not_converted_is_a_doubt(tmp_path):
    text = HEADER.replace("stress_per_effect", "stress_per_effect [ksi/kip-ft]") + FIRST
    assert codes(read(tmp_path, text).caveats) == ["stock_unit_unknown"]


def test_totals_and_skipped_rows_are_left_out_and_listed(tmp_path):
    stock = read(tmp_path, HEADER + FIRST + "9,x,?\n" + SECOND + "Total,,,,,,,,,3000,\n", skip_rows=3)
    assert_as_in_config(stock)
    assert codes(stock.caveats) == ["rows_skipped", "rows_left_out"]


def test_the_defaults_lie_under_each_cell(tmp_path):
    defaults = MID | {"lane_shares": {1: 0.5, 2: 0.2}, "reliability": {"target": 3.8, "stress_cv": 0.2}}
    text = "bridge,spans,lane_share_1,target,inspectable,influence_line\nA,3x25,0.7,2.3,ja,\nB,24,,,,b.csv\n"
    first, second = (entry.settings for entry in read(tmp_path, text, defaults=defaults).entries)
    assert (first.spans, first.details["detail"].lane_shares) == ([25] * 3, {1: 0.7, 2: 0.2})
    assert first.reliability.model_dump(exclude_unset=True) == {
        "target": 2.3,
        "stress_cv": 0.2,
        "inspectable": True,
    }
    assert (second.reliability.target, second.details["detail"].effect) == (3.8, None)


def test_a_misspelt_default_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"unknown key 'design_live'\. Did you mean 'design_life'"):
        read(tmp_path, HEADER + FIRST, defaults={"design_live": 100})
