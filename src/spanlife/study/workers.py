"""Long-lived processes that run the scripts, so that a job does not pay for Python's imports again.

Most steps take less time than importing numpy, scipy and numba. A rule's command therefore starts with
workflow/launch.py, which hands the script and its arguments to the Snakemake process over a private socket.
There an idle worker gets them, or a new one, so there are never more workers than jobs side by side.
"""

import json
import os
import resource
import runpy
import select
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

#: The variable that tells launch.py where the socket is.
ADDRESS = "SPANLIFE_WORKERS"
#: Set this variable to give each job a process of its own, as for a profiler.
NO_WORKERS = "SPANLIFE_NO_WORKERS"
#: A worker that has grown to this size ends after its job, so that the next job starts small.
#: One that has imported everything takes about half of it.
RETIRING_BYTES = 800e6
#: glibc would hand each freed array back to the system, and a third of a crossing would be page faults.
KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**27)}
#: A worker answers with the script's exit code, and then with one of these.
STAYS, ENDS = b"+", b"-"


@contextmanager
def serving() -> Iterator[None]:
    """Within this block, scripts that are launched go to workers. Without a socket, each runs by itself."""
    os.environ.pop(ADDRESS, None)
    with ExitStack() as stack:
        if not os.environ.get(NO_WORKERS):
            with suppress(OSError):
                folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="spanlife-"))  # private
                listener = stack.enter_context(socket.socket(socket.AF_UNIX))
                listener.bind(address := str(Path(folder) / "workers"))
                listener.listen()
                stack.callback(_Pool(listener).close)
                os.environ[ADDRESS] = address
                stack.callback(os.environ.pop, ADDRESS)
        yield


class _Worker:
    """A process that inherits Snakemake's terminal and environment, as any job does."""

    def __init__(self) -> None:
        self.channel, theirs = socket.socketpair()
        with theirs:
            command = [sys.executable, "-P", "-m", __name__, str(theirs.fileno())]
            self.process = subprocess.Popen(
                command, pass_fds=[theirs.fileno()], stdin=subprocess.DEVNULL, env=KEEP_MEMORY | os.environ
            )

    def stop(self) -> int:
        self.process.kill()
        self.channel.close()
        return self.process.wait()


class _Pool:
    def __init__(self, listener: socket.socket) -> None:
        self._listener = listener
        self._idle: list[_Worker] = []
        threading.Thread(target=self._accept, daemon=True).start()

    def close(self) -> None:
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        while self._idle:
            self._idle.pop().stop()

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                threading.Thread(target=self._serve, args=[self._listener.accept()[0]], daemon=True).start()

    def _serve(self, job: socket.socket) -> None:
        """Run one job, and send its exit code. A job that is cancelled closes its socket."""
        with job, job.makefile("rb") as requests, suppress(BrokenPipeError):
            request = requests.readline()
            if not request.endswith(b"\n"):
                return
            worker, answer = self._take(), b""
            with suppress(OSError):
                worker.channel.sendall(request)
                either = select.poll()
                for end in (job, worker.channel):
                    either.register(end, select.POLLIN)
                if job.fileno() not in dict(either.poll()):
                    answer = worker.channel.recv(2, socket.MSG_WAITALL)
            if answer.endswith(STAYS):
                self._idle.append(worker)
            else:
                worker.stop()
            job.sendall(answer[:1])

    def _take(self) -> _Worker:
        with suppress(IndexError):
            while (worker := self._idle.pop()).process.poll() is not None:
                worker.stop()
            return worker
        return _Worker()


def _work(channel: socket.socket) -> None:
    """The worker's side: run one script after another, each as if it were the program."""
    limit = max(RETIRING_BYTES, _peak_bytes())  # on Linux, a process starts with its parent's peak
    for request in channel.makefile("rb"):
        folder, *sys.argv = json.loads(request)
        os.chdir(folder)
        failed = False
        try:
            runpy.run_path(sys.argv[0], run_name="__main__")
        except SystemExit as ending:
            failed = bool(ending.code)
        sys.stdout.flush()
        channel.sendall(bytes([failed]) + (ENDS if failed or _peak_bytes() > limit else STAYS))


def _peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt, BrokenPipeError):
        _work(socket.socket(fileno=int(sys.argv[1])))
