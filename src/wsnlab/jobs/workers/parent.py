"""Warm workers: a parent process has loaded what jobs need, and forks the processes that carry them out.

A worker takes one job at a time. It goes on to another only if nothing of the last one can linger in it.
"""

import faulthandler
import fcntl
import itertools
import multiprocessing
import os
import pickle
import resource
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, cast

from wsnlab.core.errors import InputError

Call = Callable[[], object]

_FORK = multiprocessing.get_context("fork")
_MOST_GROWTH = 300 * 2 ** (20 if sys.platform == "darwin" else 10)  # 300 MB, in the unit of ru_maxrss


def logged(call: Call, log: Path) -> bool:
    """Make the call with all that it prints, and its error or crash, going to `log`. Give whether it went well."""
    with log.open("a", buffering=1, encoding="utf-8") as file, redirect_stdout(file), redirect_stderr(file):
        faulthandler.enable(file)
        try:
            call()
            return True
        except (InputError, OSError) as error:
            print(f"error: {error}")
        except Exception:
            traceback.print_exc()
        finally:
            faulthandler.disable()
        return False


class Workers:
    """Create it before there is any thread or any user's code in this process, since the parent is a copy of it."""

    def __init__(self, is_tainted: Callable[[], bool]) -> None:
        """`is_tainted` tells in a worker whether it has run code that may have left state behind."""
        self._pipe, far_end = _FORK.Pipe()
        lifeline, self._lifeline = _FORK.Pipe(duplex=False)
        self._parent = _FORK.Process(target=self._serve, args=(far_end, is_tainted))
        self._parent.start()
        self._group = cast(int, self._parent.pid)
        # All workers form one process group. When this process ends, however it does, the lifeline closes, and the
        # kernel then ends the group with SIGIO.
        os.setpgid(self._group, self._group)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -self._group)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
        lifeline.close()
        far_end.close()
        self._numbers, self._sending = itertools.count(), threading.Lock()
        self._waiting: dict[int, Future[int]] = {}
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._stopped = False

    def warm_up(self, call: Call) -> None:
        """Have the parent make this call before any later job. If it fails, so do they."""
        with self._sending:
            self._pipe.send(call)

    def run(self, call: Call, log: Path, fresh: bool = False) -> int:
        """Have a worker make the call, if `fresh` one that has made no other. Give its status. Any thread may call."""
        job = pickle.dumps(call)  # only the job unpacks it, since that may import a user's code
        with self._sending:
            if self._stopped:
                return -signal.SIGKILL
            if not self._listener.ident:
                self._listener.start()
            status = self._waiting[number := next(self._numbers)] = Future[int]()
            with suppress(OSError):  # the parent has died, which the listener reports
                self._pipe.send((number, job, log, fresh))
        return status.result()

    def stop(self) -> None:
        """End the parent, its jobs, and all that they have started."""
        if not self._stopped:
            self._stopped = True
            with suppress(ProcessLookupError):
                os.killpg(self._group, signal.SIGKILL)
            self._parent.join()

    def _listen(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                number, status = self._pipe.recv()
                self._waiting.pop(number).set_result(status)
        self.stop()
        with self._sending:
            for waiting in self._waiting.values():
                waiting.set_result(-signal.SIGKILL)

    def _serve(self, pipe: Connection, is_tainted: Callable[[], bool]) -> None:
        self._pipe.close()
        self._lifeline.close()
        os.setpgid(0, 0)
        with suppress(EOFError, OSError):
            _Parent(pipe, is_tainted).serve()
        os.killpg(0, signal.SIGKILL)


@dataclass(eq=False)
class _Worker:
    process: Any
    pipe: Connection
    job: int | None = None


class _Parent:
    def __init__(self, pipe: Connection, is_tainted: Callable[[], bool]) -> None:
        self.pipe, self.is_tainted = pipe, is_tainted
        self.workers: list[_Worker] = []
        self.fault: Exception | None = None  # of the warm-up; each job reports it

    def serve(self) -> None:
        while True:
            # The timeout is for a worker that has died while a process of its own holds its pipe open.
            ready = wait([self.pipe, *(worker.pipe for worker in self.workers)], timeout=1)
            for worker in [each for each in self.workers if each.pipe in ready or each.process.exitcode is not None]:
                self.hear(worker)
            if self.pipe in ready:
                self.begin(self.pipe.recv())

    def begin(self, message: Any) -> None:
        if callable(message):
            try:
                message()
            except Exception as error:
                self.fault = error
            return
        number, job, log, fresh = message
        worker = next((each for each in self.workers if each.job is None and not fresh), None) or self.fork()
        worker.job = number
        with suppress(OSError):  # it has just died, which `hear` reports
            worker.pipe.send((job, log))

    def fork(self) -> _Worker:
        pipe, far_end = _FORK.Pipe()
        self.workers.append(worker := _Worker(_FORK.Process(target=self.work, args=(far_end,)), pipe))
        worker.process.start()
        far_end.close()
        return worker

    def hear(self, worker: _Worker) -> None:
        status, goes_on = None, False
        with suppress(EOFError, OSError):
            status, goes_on = worker.pipe.recv() if worker.pipe.poll() else (None, False)
        if status is None:
            worker.process.join()
        if worker.job is not None:
            self.pipe.send((worker.job, worker.process.exitcode if status is None else status))
        worker.job = None
        if not goes_on:
            self.workers.remove(worker)
            worker.pipe.close()

    def work(self, pipe: Connection) -> None:
        for other in (self.pipe, *(worker.pipe for worker in self.workers)):
            other.close()
        if generator := sys.modules.get("numpy.random"):
            generator.seed()  # or else every worker would draw the same "fresh" numbers
        limit, goes_on = _memory() + _MOST_GROWTH, True
        while goes_on:
            job, log = pipe.recv()
            with log.open("ab") as file:  # for what compiled code and other programs print
                os.dup2(file.fileno(), 1)
                os.dup2(file.fileno(), 2)
            went_well = logged(partial(self.unpack_and_call, job), log)
            goes_on = went_well and _memory() < limit and not self.is_tainted()
            pipe.send((0 if went_well else 1, goes_on))

    def unpack_and_call(self, job: bytes) -> None:
        if self.fault:
            raise self.fault
        pickle.loads(job)()


def _memory() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
