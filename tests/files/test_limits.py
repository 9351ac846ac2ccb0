"""Files past the limits are refused by a process that has little memory and little time."""

import gzip
import io
import json
import struct
import subprocess
import sys
import zipfile

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlwt

pytestmark = pytest.mark.xdist_group("limits")

CAPPED = """
import json, pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from spanlife import InputError
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.reading.datasets import load_tests
from spanlife.files.yaml_file import load_yaml
messages = {}
for path in pathlib.Path(sys.argv[1]).iterdir():
    try:
        load_yaml(path) if path.suffix == ".yaml" else load_tests(path, ReadOptions())
        messages[path.name] = "accepted"
    except InputError as error:
        messages[path.name] = str(error)
print(json.dumps(messages))
"""
HEADER = b"stress,cycles\n"
SHEET = "xl/worksheets/sheet1.xml"


def workbook(change=lambda xml: xml):
    book, plain, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(["stress", "cycles"])
    book.active.append([100, 123456])
    book.save(plain)
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in sorted(old.namelist(), key=lambda name: name == SHEET):
            new.writestr(name, change(old.read(name)) if name == SHEET else old.read(name))
    return changed.getvalue()


def with_far_cell(column, row):
    far = f'<row r="{row}"><c r="{column}{row}"><v>1</v></c></row></sheetData>'.encode()
    return workbook(lambda xml: xml.replace(b"</sheetData>", far))


def zip_bomb():
    return workbook(lambda xml: xml + b" " * 30_000_000)


def zip_bomb_with_false_size():
    content = bytearray(zip_bomb())
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 1000)
    return bytes(content)


def entities():
    nested = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    declaration = f'<!DOCTYPE worksheet [<!ENTITY e0 "lol">{nested}]>'.encode()
    return workbook(lambda xml: declaration + xml.replace(b"123456", b"&e10;"))


def sparse_xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    for number in range(20):
        sheet = book.add_sheet(str(number))
        sheet.write(0, 0, 1)
        sheet.write(65535, 255, 1)
    book.save(file)
    return file.getvalue()


def parquet_bomb():
    file, ones = io.BytesIO(), pa.repeat(pa.scalar(1, pa.int8()), 9_000_000)
    pq.write_table(pa.table({"stress": ones, "cycles": ones}), file, row_group_size=len(ones))
    return file.getvalue()


def aliases(template):
    lines = [f"a{n + 1}: &a{n + 1} " + template % ", ".join([f"*a{n}"] * 9) for n in range(12)]
    return "\n".join(["a0: &a0 {x: 1}", *lines]).encode()


FILES = {
    "control.xlsx": (workbook, "accepted"),
    "bomb.xlsx": (zip_bomb, "unpacks to more than 200 times"),
    "false_size.xlsx": (zip_bomb_with_false_size, "damaged"),
    "entities.xlsx": (entities, "XML entities"),
    "last_cell.xlsx": (lambda: with_far_cell("XFD", 1048576), "30,000,000 cells"),
    "far_cell.xlsx": (lambda: with_far_cell("ZZ", 100000), "30,000,000 cells"),
    "sparse.xls": (sparse_xls, "30,000,000 cells"),
    "bomb.parquet": (parquet_bomb, "unpacks to more than 200 times"),
    "bomb.csv.gz": (
        lambda: gzip.compress(HEADER) + gzip.compress((b"1," + b"2" * 997 + b"\n") * 10_000) * 500,
        "unpacks to more than 200 times",
    ),
    "zeros.gz": (lambda: gzip.compress(bytes(10_000_000)) * 500, "limit"),
    "long_line.csv": (lambda: HEADER + b"1," * 600_000, "row 2: is longer than the limit"),
    "many_rows.csv": (lambda: HEADER + b"1,2\n" * 1_200_000, "1,100,000 rows"),
    "many_columns.csv": (lambda: HEADER + b"1;" * 17_000, "16,384 columns"),
    "aliases.yaml": (lambda: aliases("[%s]"), "aliases written out"),
    "merges.yaml": (lambda: aliases("{<<: [%s]}"), "aliases written out"),
    "long_alias.yaml": (
        lambda: b"a: &a " + b"x" * 50_000 + b"\nb: [" + b"*a, " * 999 + b"]",
        "aliases written",
    ),
    "deep.yaml": (lambda: b"[" * 500_000, "deeper than the limit of 50"),
    "deep_block.yaml": (lambda: b"- " * 500_000, "deeper than the limit of 50"),
    "deep_aliases.yaml": (
        lambda: "".join(["a0: &a0 1\n", *(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(300))]).encode(),
        "deeper than the limit of 50",
    ),
    "large.yaml": (lambda: b"# comment\n" * 300_000, "limit of 2 MB"),
}


@pytest.fixture(scope="module")
def messages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (make, _) in FILES.items():
        (folder / name).write_bytes(make())
    done = subprocess.run([sys.executable, "-c", CAPPED, folder], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("name", FILES)
def test_refused_within_1_gb_and_20_cpu_seconds_for_all(messages, name):
    assert FILES[name][1] in messages[name]
    assert name in messages[name] or name == "control.xlsx"
