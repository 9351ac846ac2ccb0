"""The time to read SiWIM XML, beside the first release and a bare pass of the XML parser.

The files are the measured week at Šentvid if it is at hand, and otherwise synthetic ones of the same layout.
"""

import json
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import ROOT, Targets, released_tree, run_python
from tests.traffic import writers
from tests.traffic.sites import arrivals, trucks

SENTVID = ROOT.parent / "shared/data/wim/sentvid"
#: The fields that a station writes besides those that are read.
UNREAD = (
    "<ets>2013-08-01-01-07-50-000</ets><trace>0,20</trace><flags>00000000</flags><cat>4</cat><axgrps>12</axgrps>"
    "<whlbse>4.9</whlbse><T>20.5</T><rcs>1.5</rcs><nstrps>1</nstrps><sss><s>0.25</s></sss><axconfig></axconfig>"
    f"<prepend>0</prepend><append>0</append><temps>{'<T>20.5</T>' * 6}</temps><Tidx>0</Tidx>"
    "<opmodule>cf</opmodule><opapp>E</opapp>"
)
#: This runs with either release. It prints the least processor times of five, and sums of what was read.
MEASURE = """
import json, pathlib, sys, time, warnings, xml.parsers.expat
from spanlife import read_traffic

warnings.simplefilter("ignore")
files = sorted(pathlib.Path(sys.argv[1]).glob("*.xml"))

def least(work):
    times = []
    for _ in range(5):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)

read = least(lambda: read_traffic(files))
bare = least(lambda: [xml.parsers.expat.ParserCreate().Parse(file.read_bytes(), True) for file in files])
found = read_traffic(files)
sums = [float(values.sum()) for values in (found.time, found.axle_load, found.axle_spacing, found.speed)]
print(json.dumps({"read": read, "bare": bare, "records": found.records, "sums": sums}))
"""


def measure(folder, tree):
    return json.loads(run_python("-c", MEASURE, folder, tree=tree).output.splitlines()[-1])


def main(folder):
    ours, released = measure(folder, ROOT), measure(folder, released_tree())
    print(f"{ours['records']:,} records, {ours['records'] / ours['read']:,.0f} a second")
    print(f"read_traffic over a bare pass of expat: {ours['read'] / ours['bare']:.1f} times")
    with Targets() as targets:
        targets.holds("the same vehicles as the first release", ours["sums"] == released["sums"])
        targets.at_least("speed over the first release", released["read"] / ours["read"], 4, "times")


if __name__ == "__main__":
    if SENTVID.is_dir():
        sys.exit(main(SENTVID))
    print("The measured week is not at hand, so the records are synthetic.")
    with tempfile.TemporaryDirectory() as scratch:
        text = writers.text(writers.xml, trucks(arrivals(7, 1500)))
        Path(scratch, "week.xml").write_text(text.replace("</wim>", f"{UNREAD}</wim>"))
        main(scratch)
