"""What the comparisons with peers share."""

import importlib
import time
from collections.abc import Callable

Call = Callable[[], object]
Comparison = tuple[str, str, float, float]  # the work, the peer, and our and the peer's seconds per evaluation


def _seconds(work: Call) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def least_seconds(*works: Call, rounds: int = 8) -> list[float]:
    """The best processor time of each. They take turns, so that a busy spell slows all alike; round one warms up."""
    times = [[_seconds(work) for work in works] for _ in range(rounds)]
    return [min(each) for each in zip(*times, strict=True)]


def available(peer: str, work: str) -> bool:
    """Whether a peer can be imported. If not, a line says what is left out."""
    try:
        importlib.import_module(peer)
    except ImportError as error:
        print(f"Skipping {work}, which need {peer}: {error}", flush=True)
        return False
    return True
