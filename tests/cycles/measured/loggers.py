"""Synthetic strains, written as loggers write them."""

import gzip

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from nptdms import ChannelObject, TdmsWriter

from spanlife.cycles.measured.detail import measured_loading
from spanlife.cycles.measured.measurement import measure
from spanlife.cycles.measured.settings import MeasurementOptions

RATE = 100
MPA_PER_MICROSTRAIN = 0.21
START = pd.Timestamp("2024-03-18 23:59:59")
#: Two gauges in microstrain, over midnight.
FLANGE = np.round(-1500 + 120 * np.sin(np.arange(240) / 9), 2)
WEB = np.round(310 + 40 * np.cos(np.arange(240) / 7), 2)
SECONDS = np.arange(240) / RATE
STAMPS = START + pd.to_timedelta(SECONDS, "s").round("ms")


def traffic_strains(seconds=600, noise=0.3, seed=1):
    """A truck of 100 to 300 microstrain every 10 s, on an offset of −1500."""
    rng = np.random.default_rng(seed)
    passage = np.r_[np.zeros(4 * RATE), np.sin(np.linspace(0, np.pi, 2 * RATE)) ** 2, np.zeros(4 * RATE)]
    strains = np.outer(rng.uniform(100, 300, seconds // 10), passage).ravel()
    return np.round(strains - 1500 + rng.normal(0, noise, len(strains)), 2)


def write_csv(path, strains, seconds=None):
    """One gauge, `flange`, in microstrain. With `seconds=False` there is no column of times."""
    times = (
        {}
        if seconds is False
        else {"time [s]": np.arange(len(strains)) / RATE if seconds is None else seconds}
    )
    pyarrow.csv.write_csv(pa.table(times | {"flange [um/m]": strains}), path)
    return path


def loading_of(paths, channel=None, **options):
    """A gauge's loading, and all its caveats by code."""
    findings, measurement = measure(paths, MeasurementOptions.parse(options))
    own, loading = measured_loading(measurement, channel, 1.0)
    return loading, {caveat.code: caveat for caveat in findings.caveats + own.caveats}


def lines(pattern, head="", end="\n"):
    rows = zip(SECONDS, STAMPS, FLANGE, WEB, strict=True)
    cells = [
        {"n": n, "t": t, "at": at, "ms": f"{at.microsecond // 1000:03}", "a": a, "b": b}
        for n, (t, at, a, b) in enumerate(rows)
    ]
    return head + "".join(pattern(**row) + end for row in cells)


def text(pattern, head="", encoding="utf-8", end="\n", comma=False):
    """A writer of the two gauges. `pattern` formats a row from n, t, at, ms, a and b."""
    row = (lambda **cells: pattern.format(**cells).replace(".", ",")) if comma else pattern.format
    return lambda path: path.write_bytes(lines(row, head, end).encode(encoding))


def gzipped(write):
    def write_packed(path):
        write(path)
        path.write_bytes(gzip.compress(path.read_bytes()))

    return write_packed


def write_tdms(path):
    properties = {"unit_string": "Strain", "wf_increment": 1 / RATE, "wf_start_time": START.to_datetime64()}
    with TdmsWriter(path) as writer:
        for part in (slice(100), slice(100, None)):
            gauges = [
                ChannelObject("Bridge", name, one[part] / 1e6, properties) for name, one in GAUGES.items()
            ]
            writer.write_segment(gauges)
        writer.write_segment([ChannelObject("Weather", "air", np.ones(3), {"unit_string": "Deg C"})])


def frame(time):
    return pd.DataFrame({**time, **{f"{name} [µm/m]": values for name, values in GAUGES.items()}})


GAUGES = {"flange": FLANGE, "web": WEB}
TOA5 = (
    '"TOA5","Bridge","CR6","1234","CR6.Std.12","CPU:strain.CR6","5678","Fast"\r\n'
    '"TIMESTAMP","RECORD","BattV","flange","web"\r\n"TS","RN","Volts","microstrain","microstrain"\r\n'
    '"","","Smp","Smp","Smp"\r\n'
)
LVM = (
    "LabVIEW "
    "Measurement\t\nWriter_Version\t2\nSeparator\tTab\nDecimal_Separator\t,\n***End_of_Header***\t\n\t\nChannels\t2\t\t\nSamples\t240\t240\t\nDate\t2024/03/18\t2024/03/18\t\nY_Unit_Label\tuStrain\tuStrain\t\nX0\t0,0000E+0\t0,0000E+0\t\nDelta_X\t0,010000\t0,010000\t\n***End_of_Header***\t\t\t\nX_Value\tflange\tweb\tComment\n"
)
CATMAN = (
    "HBM_CATMAN_DATAFILE_40\n\n18.03.2024\nCHANNELS: 3\nSEPARATOR: 9\nMAXLINES: 240\n\nTime  1 - default "
    "sample rate\tflange\tweb\ns\tµm/m\tµm/m\n18.03.24 23:59\t18.03.24 23:59\t18.03.24 "
    "23:59\n240\t240\t240\nT0 =18.03.24\tT0 =18.03.24\tT0 =18.03.24\ndt =10 ms\tdt =10 ms\tdt =10 ms\n\n"
)
ISO = "{at:%Y-%m-%d %H:%M:%S}.{ms}"
#: For each form: its writer, and the settings that it needs. All hold GAUGES at RATE.
FORMS = {
    "csv": (text("{t},{a},{b}", "time [s],flange [um/m],web [um/m]\n"), {}),
    "gzipped": (gzipped(text("{t},{a},{b}", "t,flange_ue,web_ue\n")), {}),
    "stamps": (text(ISO + ",{a},{b}", "Time (-),flange (um\\m),web (µε)\n"), {}),
    "stamps with a zone": (
        text("{at:%Y-%m-%dT%H:%M:%S}.{ms}+01:00,{a},{b}", "when,flange,web\n"),
        {"unit": "microstrain"},
    ),
    "stamps and remarks": (text(ISO + ",{a},{b},ok", "time,flange [ue],web [ue],state\n"), {}),
    "date and time": (
        text("{at:%d/%m/%Y};{at:%H:%M:%S}.{ms};{a};{b}", "Date;Time;flange;web\n;;µm/m;µm/m\n", "cp1252"),
        {},
    ),
    "american stamps": (
        text("{at:%m/%d/%Y %I:%M:%S}.{ms} {at:%p},{a},{b},", "Time,flange (uE),web (uE),\n"),
        {},
    ),
    "time of day": (
        text("{at:%H:%M:%S}.{ms}\t{a}\t{b}", "Zeit\tflange [µD]\tweb [µD]\n"),
        {},
    ),
    "blanks and stamps": (text(ISO + "  {a:9}  {b:9}", "# unit: microstrain\n# timestamp flange web\n"), {}),
    "comment lines": (
        text("{t:.18e} {a:.18e} {b:.18e}", "# Logger 7, 100 Hz\n# t [s] flange [ue] web [ue]\n"),
        {},
    ),
    "toa5": (text(f'"{ISO}",' + "{n},12.6,{a},{b}", TOA5, end="\r\n"), {}),
    "lvm": (text("{t:.6f}\t{a:.6f}\t{b:.6f}", LVM, comma=True), {}),
    "catman": (text("{t}\t{a}\t{b}", CATMAN, "cp1252", comma=True), {}),
    "utf-16, semicolons": (
        text("{t};{a};{b}", "Zeit in s;flange / µm/m;web / µm/m\n", "utf-16", "\r\n", True),
        {},
    ),
    "milliseconds": (text("{n}0,{a},{b},21.5", "Time (ms),flange,web,Temp\n"), {"unit": "microstrain"}),
    "no times": (
        text("{n}, {a}, {b}", "Sample, flange, web\n"),
        {"unit": "microstrain", "sample_rate": RATE},
    ),
    "pandas' index": (lambda path: frame({"time [s]": SECONDS}).to_csv(path), {}),
    "unix times": (lambda path: frame({"timestamp": 1.7e9 + SECONDS}).to_csv(path, index=False), {}),
    "calendar columns": (
        text(
            "{at:%Y,%m,%d,%H,%M,%S}.{ms},{a},{b}", "Year,Month,Day,Hour,Minute,Second,flange [ue],web [ue]\n"
        ),
        {},
    ),
    "excel's days": (lambda path: frame({"Time": 45369.5 + SECONDS / 86400}).to_csv(path, index=False), {}),
    "newest first": (lambda path: frame({"time": STAMPS})[::-1].to_csv(path, index=False), {}),
    "two rows of names": (
        text(
            "{n}," + ISO + ",0,{a:+},{b:+},LLLL",
            "Number,Date&Time,us,flange,web,Alarm\nNO.,Time,us,uST,uST,A1234\n",
        ),
        {},
    ),
    "tdms": (write_tdms, {}),
    "parquet": (lambda path: frame({"time": STAMPS}).to_parquet(path), {}),
    "parquet, indexed": (lambda path: frame({}).set_axis(STAMPS.tz_localize("UTC")).to_parquet(path), {}),
    "parquet, seconds": (lambda path: frame({"t": SECONDS}).to_parquet(path), {}),
    "workbook": (
        lambda path: frame({"time [s]": SECONDS}).to_excel(path, index=False, engine="openpyxl"),
        {},
    ),
}
