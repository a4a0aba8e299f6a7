"""Warm workers: a parent process that has loaded what jobs need, and forks a new process for each of them.

So a job starts in milliseconds, and whatever it does to its process ends with it.
"""

import faulthandler
import fcntl
import itertools
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from contextlib import redirect_stderr, redirect_stdout, suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, cast

from wsnlab.core.errors import InputError

Call = Callable[[], object]
Rehearsals = dict[Hashable, Call]  # by name: what the parent may load for later jobs, once this one has gone well

_FORK = multiprocessing.get_context("fork")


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

    def __init__(self) -> None:
        self._pipe, far_end = _FORK.Pipe()
        lifeline, self._lifeline = _FORK.Pipe(duplex=False)
        self._parent = _FORK.Process(target=self._serve, args=(far_end,))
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

    def run(self, call: Call, log: Path, rehearsals: Rehearsals | None = None) -> int:
        """Make the call in a process of its own, and give its exit status. Any thread may do so."""
        job = pickle.dumps(call)  # only the job unpacks it, since that may import a user's code
        with self._sending:
            if self._stopped:
                return -signal.SIGKILL
            if not self._listener.ident:
                self._listener.start()
            status = self._waiting[number := next(self._numbers)] = Future[int]()
            with suppress(OSError):  # the parent has died, which the listener reports
                self._pipe.send((number, job, log, rehearsals or {}))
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

    def _serve(self, pipe: Connection) -> None:
        self._pipe.close()
        self._lifeline.close()
        os.setpgid(0, 0)
        with suppress(EOFError, OSError):
            _Parent(pipe).serve()
        os.killpg(0, signal.SIGKILL)


class _Parent:
    def __init__(self, pipe: Connection) -> None:
        self.pipe = pipe
        self.running: dict[Any, tuple[int, Rehearsals]] = {}
        self.rehearsed: set[Hashable] = set()
        self.fault: Exception | None = None  # each job reports it

    def serve(self) -> None:
        while True:
            # The timeout is for a job that has ended while a process of its own holds its sentinel open.
            ready = wait([self.pipe, *(process.sentinel for process in self.running)], timeout=1)
            for process in [each for each in self.running if each.sentinel in ready or each.exitcode is not None]:
                self.finish(process)
            if self.pipe in ready:
                self.begin(self.pipe.recv())

    def begin(self, message: Any) -> None:
        if callable(message):
            try:
                message()
            except Exception as error:
                self.fault = error
        else:
            number, job, log, rehearsals = message
            process = _FORK.Process(target=self.work, args=(job, log))
            process.start()
            self.running[process] = number, rehearsals

    def finish(self, process: Any) -> None:
        process.join()
        number, rehearsals = self.running.pop(process)
        self.pipe.send((number, process.exitcode))
        for name, rehearse in rehearsals.items() if process.exitcode == 0 else ():
            if name not in self.rehearsed:
                self.rehearsed.add(name)
                with suppress(Exception):  # it only saves time; a job that meets the same fault reports it
                    rehearse()
        process.close()

    def work(self, job: bytes, log: Path) -> None:
        self.pipe.close()
        with log.open("ab") as file:  # for what compiled code and other programs print
            os.dup2(file.fileno(), 1)
            os.dup2(file.fileno(), 2)
        if generator := sys.modules.get("numpy.random"):
            generator.seed()  # or else every job would draw the same "fresh" numbers
        sys.exit(0 if logged(lambda: self.unpack(job)(), log) else 1)

    def unpack(self, job: bytes) -> Call:
        if self.fault:
            raise self.fault
        return pickle.loads(job)
