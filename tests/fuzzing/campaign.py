"""Feed spoilt files to every parser: ``python -m tests.fuzzing.campaign FOLDER CASES [PARSER...]``.

A case is the same on every run. Whatever gives neither a result nor an InputError is kept in FOLDER.
"""

import json
import logging
import random
import resource
import signal
import subprocess
import sys
import traceback
import warnings
from collections import Counter
from pathlib import Path

from tests.conftest import ROOT

MEMORY_BYTES = 2 * 2**30
#: Processor time for one file of a few kB. Compiled code cannot be interrupted: at ten times this, all ends.
SECONDS = 3


class TooSlow(BaseException):
    """No `except Exception` may swallow this."""


def _too_slow(*_):
    raise TooSlow


def outcome(parser, path):
    """Give "read", "refused", or what went wrong and where."""
    from spanlife import InputError

    signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
    signal.setitimer(signal.ITIMER_PROF, 10 * SECONDS)
    try:
        parser.read(path)
    except InputError:
        return "refused"
    except (Exception, TooSlow) as error:
        frames = traceback.extract_tb(error.__traceback__)
        ours = [frame for frame in frames if "src/spanlife/" in frame.filename] or frames
        return f"{type(error).__name__} at {ours[-1].filename.rpartition('spanlife/')[2]}:{ours[-1].lineno}"
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.setitimer(signal.ITIMER_PROF, 0)
    return "read"


def main(folder, cases, names):
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    from tests.fuzzing.mutations import spoil
    from tests.fuzzing.parsers import parsers

    signal.signal(signal.SIGVTALRM, _too_slow)
    logging.disable()
    warnings.simplefilter("ignore")
    warnings.simplefilter("error", RuntimeWarning)  # an overflow in numpy is a wrong number
    found, path = {}, folder / "current"
    for name, parser in parsers().items():
        if names and name not in names:
            continue
        samples = [one if isinstance(one, bytes) else one.encode() for one in parser.samples]
        path.write_bytes(samples[0])
        parser.read(path)  # the sample is sound, and what is compiled is so before the clock starts
        found[name] = counts = Counter()
        for case in range(round(cases * parser.share)):
            rng = random.Random(f"{name} {case}")
            path.write_bytes(spoil(rng, rng.choice(samples)))
            result = outcome(parser, path)
            counts[result] += 1
            if result not in ("read", "refused") and counts[result] == 1:
                print(f"{result}: {path.replace(folder / f'{name} {case}')}", file=sys.stderr)
    print(json.dumps(found))


def run(folder, cases):
    """Count the outcomes for each parser, in a process of its own. Also give the list of kept files."""
    command = [sys.executable, "-m", "tests.fuzzing.campaign", str(folder), str(cases)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{done.stderr[-3000:]}\nThe fuzzing ended at {folder / 'current'}.")
    return json.loads(done.stdout), done.stderr


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])
