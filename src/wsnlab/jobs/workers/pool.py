"""The workers as Snakemake's process sees them."""

import itertools
import pickle
import threading
from abc import ABC, abstractmethod
from concurrent.futures import Future
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from wsnlab.jobs.workers.parent import Message
from wsnlab.jobs.workers.worker import Call, Job

KILLED = -9  # the status of a process that SIGKILL has ended; Windows has no name for it


class Pool(ABC):
    def __init__(self, pipe: Connection) -> None:
        """`pipe` leads to the parent process."""
        self._pipe = pipe
        self._numbers = itertools.count()
        self._sending = threading.RLock()
        self._waiting: dict[int, Future[int]] = {}
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._stopped = False

    @abstractmethod
    def end_processes(self) -> None:
        """End the parent, its workers, and all that they have started."""

    def warm_up(self, call: Call) -> None:
        """Have this call made in every worker that starts from now on. If it fails, so do their jobs."""
        self._send(pickle.dumps(call))

    def run(self, call: Call, log: Path, fresh: bool = False) -> int:
        """Have a worker make the call, if `fresh` one that has made no other, and return its status.

        Any thread may call this.
        """
        packed = pickle.dumps(call)
        with self._sending:
            if self._stopped:
                return KILLED
            if not self._listener.ident:
                self._listener.start()
            job = Job(next(self._numbers), packed, log, fresh)
            status = self._waiting[job.number] = Future[int]()
            self._send(job)
        return status.result()

    def stop(self) -> None:
        if not self._stopped:
            self._stopped = True
            self.end_processes()

    def _send(self, message: Message) -> None:
        with self._sending, suppress(OSError):  # the parent has died, which the listener reports
            self._pipe.send(message)

    def _listen(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                number, status = self._pipe.recv()
                self._waiting.pop(number).set_result(status)
        try:
            self.stop()
        finally:  # whatever goes wrong, no job may wait for ever
            with self._sending:
                for waiting in self._waiting.values():
                    waiting.set_result(KILLED)
