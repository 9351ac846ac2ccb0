"""Random tests, written in a random dialect, are read back as they were."""

import csv
import gzip
import io
import random
import re

import numpy as np
import openpyxl
import pytest

from spanlife import InputError
from spanlife.resistance.reading.datasets import load_tests
from spanlife.resistance.reading.settings import ReadOptions

STRESSES = [
    ("Stress range", "Stress amplitude", "Max. stress"),
    ("Schwingbreite", "Spannungsamplitude", "Oberspannung"),
    ("Spanningsinterval", "Spanningsamplitude", "Bovenspanning"),
    ("Étendue de contrainte", "Amplitude de contrainte", "Contrainte maximale"),
    ("Variação de tensão", "Amplitude de tensão", "Tensão máxima"),
]
LIVES = ["Cycles to failure", "N", "Lastspielzahl", "Aantal wisselingen", "Nombre de cycles", "Ciclos"]
FLAGS = [
    ("Run-out", "0", "1"),
    ("Durchläufer", "", "x"),
    ("Fracture", "TRUE", "FALSE"),
    ("Result", "failed", "run-out"),
    ("Opmerking", "breuk", "geen breuk"),
    ("Rupture", "oui", "non"),
    ("Observação", "", "sem ruptura"),
    None,
]


def random_table(rng, write):
    """The rows of a file, and the tests in it. `write` spells a number."""
    count = rng.randint(1, 12)
    written = [round(rng.uniform(10, 300), rng.choice([0, 1, 3])) for _ in range(count)]
    lives = [int(10 ** rng.uniform(4.5, 7.5)) for _ in range(count)]
    runouts = [rng.random() < 0.3 for _ in range(count)]
    kind, flag, per = rng.randrange(3), rng.choice(FLAGS), rng.choice([1, 1, 1000])
    unit, size = rng.choice([("MPa", 1), ("N/mm²", 1), ("ksi", 6.894757293168)])
    ratios = [rng.choice([-1, 0, 0.1, 0.5]) for _ in range(count)]
    life_cells = [write(life / per if per > 1 else life) for life in lives]
    if flag is None:
        life_cells = [f">{cell}" if out else cell for cell, out in zip(life_cells, runouts, strict=True)]
    columns = [
        (rng.choice(STRESSES)[kind], unit, [write(value) for value in written]),
        (rng.choice(LIVES), "x1000" if per > 1 else "", life_cells),
    ]
    columns += [("R", "", [write(ratio) for ratio in ratios])] * (kind == 2)
    columns += [(flag[0], "", [flag[1 + out] for out in runouts])] if flag else []
    extras = [
        ("Specimen", "", [f"A-{n}" for n in range(count)]),
        ("Nr.", "", [write(n + 1) for n in range(count)]),
        ("Frequency", "Hz", [write(12.5)] * count),
        ("Date", "", [f"{rng.randint(1, 28):02}.03.2021" for _ in range(count)]),
        ("Rig", "", [rng.choice(["", "left, upper", 'the "old" one', "a;b"]) for _ in range(count)]),
    ]
    columns += rng.sample(extras, rng.randint(0, 3))
    rng.shuffle(columns)
    case, brackets = rng.choice([str, str.upper, str.lower]), rng.choice(["[{}]", "({})"])
    names = [case(name) for name, _, _ in columns]
    units = [brackets.format(unit) if unit else "" for _, unit, _ in columns]
    joined = [f"{name} {unit}".strip() for name, unit in zip(names, units, strict=True)]
    rows = rng.choice(
        [[], [["Fatigue tests 2021"], []], [["# lab 3"]], [["Material:", "S355"], ["t:", write(12)]]]
    )
    rows += rng.choice([[joined], [names, units]])
    for row in zip(*(cells for _, _, cells in columns), strict=True):
        rows += [[]] * (rng.random() < 0.1) + [list(row)]
    rows += rng.choice([[], [[], ["End of the series"]]])
    ranges = np.array(written) * size * [1, 2, 1 - np.array(ratios)][kind]
    return rows, (ranges, lives, runouts)


def random_text(rng):
    mark = rng.choice(".,")
    group = rng.choice(["", "", " ", "'", "." if mark == "," else ","])
    style = rng.choice(["{:,}", "{:,}", "{:.9E}"])

    def write(value):
        return style.format(value).translate(str.maketrans({",": group, ".": mark}))

    rows, tests = random_table(rng, write)
    separator = rng.choice([";", "\t", "|", "aligned"] + [","] * 2 * (mark == "."))
    if separator == "aligned":
        justify = rng.choice([str.ljust, str.rjust])
        text = "".join("".join(justify(cell, 36) for cell in row).rstrip() + "\n" for row in rows)
    else:
        if rng.random() < 0.5:  # as a spreadsheet pads them
            rows = [row + [""] * (max(map(len, rows)) - len(row)) for row in rows]
        file, quoting = io.StringIO(), rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(file, delimiter=separator, quoting=quoting, lineterminator="\n").writerows(rows)
        text = file.getvalue()
    text = text.replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    content = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return gzip.compress(content) if rng.random() < 0.1 else content, tests, mark


def assert_read_back(path, tests, mark=None):
    try:
        reading = load_tests(path, ReadOptions())
    except InputError as error:
        # The only fair refusal: every number with a mark could be read both ways.
        assert re.search(r"is '>?\d{1,3}[.,]\d{3}' .*`decimal: point`", str(error)), error
        reading = load_tests(path, ReadOptions(decimal=mark))
    np.testing.assert_allclose(reading.tests["stress"], tests[0], rtol=1e-9)
    np.testing.assert_allclose(reading.tests["cycles"], tests[1], rtol=1e-9)
    assert reading.tests["runout"].tolist() == tests[2]


@pytest.mark.parametrize("seed", range(200))
def test_text_in_a_random_dialect(tmp_path, seed):
    content, tests, mark = random_text(random.Random(seed))
    (tmp_path / "tests.txt").write_bytes(content)
    assert_read_back(tmp_path / "tests.txt", tests, mark)


@pytest.mark.parametrize("seed", range(10))
def test_a_workbook_in_a_random_layout(tmp_path, seed):
    rng = random.Random(seed)
    rows, tests = random_table(rng, lambda value: value)
    book, margin = openpyxl.Workbook(), [None] * rng.randrange(3)
    book.active.append(["Operator", "lab 3"])
    sheet = book.create_sheet("Results")
    for row in rows:
        sheet.append(margin + row)
    book.save(tmp_path / "tests.xlsx")
    assert_read_back(tmp_path / "tests.xlsx", tests, ".")
