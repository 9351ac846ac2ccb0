"""Run a script in one of the workers of spanlife/study/workers.py: ``python launch.py SCRIPT ARGUMENTS``.

Outside a run of Snakemake there are no workers, and this is the same as ``python SCRIPT ARGUMENTS``.
Every job pays for this file's imports, so it has only these.
"""

import json
import os
import socket
import sys

workers = socket.socket(socket.AF_UNIX)
try:
    workers.connect(os.environ["SPANLIFE_WORKERS"])
except (KeyError, OSError):
    os.execv(sys.executable, [sys.executable, *sys.argv[1:]])
try:
    workers.sendall(json.dumps([os.getcwd(), *sys.argv[1:]]).encode() + b"\n")  # noqa: PTH109
    exit_code = workers.recv(1)
except KeyboardInterrupt:
    sys.exit(130)
sys.exit(
    exit_code[0] if exit_code else "spanlife: the job's process ended early. It may have run out of memory."
)
