"""Run a study through a real one-node Slurm and compare its tables with a local run's.

Needs root, and Debian's slurm-wlm, munge and iproute2. The cluster lives in its own network, mount and
process namespaces: it sees only loopback, leaves the machine's Slurm setup alone, and ends with this program.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.rules.harness import Study
from tests.study.small import small_study
from tests.study.test_stock import HEADER, many

STOCK_DETAILS = 450
TOOLS = ("unshare", "ip", "munged", "slurmctld", "slurmd", "sbatch")
SLURM_CONF = """\
ClusterName=spanlife
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
MinJobAge=3600
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=main Nodes=ALL Default=YES MaxTime=INFINITE State=UP
"""


def call(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def wait_for(what, ready):
    for _ in range(120):
        if ready():
            return
        time.sleep(0.5)
    sys.exit(f"{what} did not start within a minute.")


def start_slurm(folder):
    call("hostname", "localhost")
    call("ip", "link", "set", "lo", "up")
    call("ip", "addr", "add", "127.0.0.2/8", "dev", "lo")  # or Slurm cannot resolve localhost
    call("mount", "-t", "tmpfs", "-o", "mode=755", "none", "/run")
    call("mount", "-t", "tmpfs", "none", "/etc/slurm")  # SLURM_CONF does not reach srun inside a job
    Path("/etc/slurm/slurm.conf").write_text(SLURM_CONF.format(folder=folder))
    munge = Path("/run/munge")
    munge.mkdir()
    (munge / "key").touch(mode=0o600)
    (munge / "key").write_bytes(os.urandom(128))
    files = [f"--{kind}-file={munge / kind}" for kind in ("key", "log", "pid", "seed")]
    with (folder / "daemons.log").open("w") as log:
        subprocess.Popen(["munged", "--foreground", *files], stdout=log, stderr=log)
        wait_for("munge", (munge / "munge.socket.2").exists)
        for daemon in ("slurmctld", "slurmd"):
            subprocess.Popen([daemon, "-D"], stdout=log, stderr=log)
    state = ["sinfo", "--noheader", "--format=%T"]
    wait_for("Slurm", lambda: subprocess.run(state, capture_output=True, text=True).stdout.strip() == "idle")


def compare(folder):
    config, files = small_study(deck=True)
    config["stock"] = {"files": "stock.csv", "defaults": {"traffic": "site", "assumed": True}}
    files["stock.csv"] = HEADER + "".join(many(STOCK_DETAILS))
    local, cluster = (Study(folder / name, config, files) for name in ("local", "cluster"))
    steps = local.run(cores=2).jobs
    start_slurm(folder)
    # This cluster has no accounting database.
    options = ["--slurm-status-command", "squeue", "--slurm-no-account"]
    options += ["--slurm-init-seconds-before-status-checks", "2", "--seconds-between-status-checks", "2"]
    cluster.run("--profile", "profiles/slurm", *options, cores=2)
    states = call("squeue", "--states=all", "--noheader", "--format=%T").split()
    assert states and set(states) == {"COMPLETED"}, states
    batches = sum(step.startswith("assess_stock") for step in steps)
    assert len(list(cluster.folder.glob("results/work/stock/*.json"))) == batches > 1
    assert cluster.table("verdicts").life_years.count() > STOCK_DETAILS
    assert cluster.tables() == local.tables()
    assert cluster.run().jobs == []
    names = call("squeue", "--states=all", "--noheader", "--format=%k").split()
    assert sum("stock" in name for name in names) > 1, f"the batches were not spread: {names}"
    print(f"{len(steps)} steps, {batches} of them the stock's batches, ran as {len(states)} Slurm jobs.")
    print(f"All {len(local.tables())} tables equal those of the local run.")
    assert len(states) < len(steps) / 2, "small steps were not grouped"


def main():
    if len(sys.argv) > 1:
        return compare(Path(sys.argv[1]))
    missing = [tool for tool in TOOLS if not shutil.which(tool)]
    if missing or os.geteuid() != 0:
        sys.exit(f"Run this as root, after 'apt-get install slurm-wlm munge iproute2'. Missing: {missing}")
    namespaces = ["unshare", "--net", "--uts", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"]
    with tempfile.TemporaryDirectory() as folder:
        inside = subprocess.run([*namespaces, sys.executable, "-m", __spec__.name, folder], timeout=1800)
    sys.exit(inside.returncode)


if __name__ == "__main__":
    main()
