"""One worker. It goes on to another job only if nothing of the last one can linger in it."""

import faulthandler
import os
import pickle
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass, field
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

from wsnlab.core.errors import InputError

Call = Callable[[], object]

_MOST_GROWTH = 300 * 2**20  # bytes


@dataclass(frozen=True)
class Job:
    number: int
    call: bytes  # only the worker unpickles it, since that may import a user's code
    log: Path
    fresh: bool  # it needs a worker that has made no other call


@dataclass
class WarmUp:
    """The calls that a process makes before its first job. If one fails, so does every job."""

    waiting: list[bytes] = field(default_factory=list)  # pickled, so that a spawned parent need not import them
    fault: Exception | None = None

    def catch_up(self) -> None:
        while self.waiting and not self.fault:
            try:
                pickle.loads(self.waiting.pop(0))()
            except Exception as error:
                self.fault = error


def logged(call: Call, log: Path) -> bool:
    """Make the call with all that it prints, and its error or crash, going to `log`. Return whether it went well."""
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


def work(pipe: Connection, warm_up: WarmUp, is_tainted: bytes) -> None:
    """Answer each job with its status, and with whether this worker takes another."""
    with suppress(EOFError, ConnectionError):  # the parent has ended
        job = pipe.recv()  # before the warm-up, since the parent waits until a long message is read
        warm_up.catch_up()
        limit = _memory() + _MOST_GROWTH
        while True:
            _send_output_to(job.log)
            went_well = logged(partial(_carry_out, job, warm_up), job.log)
            _send_output_to(Path(os.devnull))  # Windows cannot delete a log that is still open
            goes_on = went_well and _memory() < limit and not pickle.loads(is_tainted)()
            pipe.send((0 if went_well else 1, goes_on))
            if not goes_on:
                return
            job = pipe.recv()


def _carry_out(job: Job, warm_up: WarmUp) -> None:
    if warm_up.fault:
        raise warm_up.fault
    pickle.loads(job.call)()


def _send_output_to(path: Path) -> None:
    """Redirect what compiled code and other programs print."""
    with path.open("ab") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)


def _memory() -> int:
    return psutil.Process().memory_info().rss
