import json

import pytest

from spanlife import InputError
from spanlife.files.yaml_commas import TightList
from spanlife.files.yaml_file import load_yaml


def load(folder, content):
    path = folder / "config.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_yaml(path)


def test_values_mean_what_an_engineer_means(tmp_path):
    text = (
        "a: [1e6, 2.5E-3, 1_000, -3, .5, 010, 1:30, 2024-01-31, yes, ~]\nno: 1\non: 2\n1.10: 3\n2: 4\nnull: 5"
    )
    values = [1e6, 0.0025, 1000, -3, 0.5, "010", "1:30", "2024-01-31", True, None]
    assert load(tmp_path, text) == {"a": values, "no": 1, "on": 2, "1.10": 3, 2: 4, "null": 5}


def test_aliases_and_merges_work(tmp_path):
    text = "a: &base {x: 1, y: [2,3]}\nb:\n  <<: *base\n  x: 5\n"
    assert load(tmp_path, text) == {"a": {"x": 1, "y": [2, 3]}, "b": {"x": 5, "y": [2, 3]}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_as_editors_save_it(tmp_path, encoding):
    assert load(tmp_path, "Brücke:\t\r\n\xa0\xa0a:\xa01\r\n".encode(encoding)) == {"Brücke": {"a": 1}}


def test_an_empty_file_is_none(tmp_path):
    assert load(tmp_path, "# nothing yet\n") is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", "line 3: the key 'a' is already on line 1"),
        ("a: {1: x, '1': y}", "the key '1' is already"),
        ("a:\n\tb: 1", "line 2.*spaces, not tabs"),
        ("files: *.csv", "line 1.*starts with \\*"),
        ('files: "C:\\Users\\data.csv"', "Windows path"),
        ("a: [1, 2\nb: 3", "line 2.*begun on line 1"),
        ("adtt: [2,500, 5,000]", "is 2,500 one number or two"),
        ("adtt: [5,000]", "is 5,000 one number or two"),
        ("lane_shares: {1: 0,6}", "the comma in 0,6 ends the value.*write 0.6"),
        ("lane_shares: {1: 0,1, 2: 0,5}", "write 0.1"),
        ("d: {at: 12, stress_per_effect: 0,04}", "write 0.04"),
        ("site: {adtt: 1,500, days: 7}", "write 1.500, or 1500"),
        ("lane_shares: {1:0.6}", "write 1: 0.6"),
        ("d: {at=12}", "write at: 12"),
        ("effect: moment\nat:12\ncurves: a", "write at: 12"),
        ("a: 1\n---\nb: 2", "Remove the line"),
        ("a: &x [*x]", "contains itself"),
        ("[a, b]: 1", "a key must be a name"),
        ("a: !!python/name:os.getcwd ''", "line 1.*tag"),
        ("a: !!int many", "does not suit"),
        ("a: 1\nb: \x07", "line 2.*control character"),
    ],
)
def test_faults_name_the_line_and_the_cure(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"config\.yaml.*{message}"):
        load(tmp_path, text)


@pytest.mark.parametrize("typed", ["[24,5]", "[24,75]", "[24,50]", "[20,5,30,5]", "[20,5,30,20,5]"])
def test_a_list_that_may_hold_decimal_commas_keeps_its_text(tmp_path, typed):
    spans = load(tmp_path, f"a: &a {{spans: {typed}}}\nb: {{<<: *a}}")["b"]["spans"]
    assert isinstance(spans, TightList) and spans.typed == typed and spans == json.loads(typed)


@pytest.mark.parametrize(
    "typed", ["[24, 5]", "[20,30,20]", "[20,30]", "[24,24]", "[18,32,32,18]", "[24.5,6]"]
)
def test_other_lists_are_plain(tmp_path, typed):
    assert type(load(tmp_path, f"spans: {typed}")["spans"]) is list
