"""wsnlab beside its fastest compiled peers, in one run on one core: `make benchmark`.

On a processor with AVX-512 all is timed twice, first with our code compiled for AVX2. The peers' code is the same.
"""

import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import cec
import grid_coverage
import whole_runs
from llvmlite.binding import get_host_cpu_features
from timing import Comparison

from wsnlab.runs.store import environment

AVX2 = {"NUMBA_CPU_NAME": "x86-64-v3", "NUMBA_CPU_FEATURES": ""}


def targets() -> dict[str, dict[str, str]]:
    """What to compile for, with numba's settings for it."""
    features = get_host_cpu_features()
    if features.get("avx512f"):
        return {"AVX2, though this processor has more": AVX2, "this processor's AVX-512": {}}
    return {"this processor's AVX2" if features.get("avx2") else "this processor, which has no AVX2": {}}


def comparisons() -> list[Comparison]:
    return [each for module in (cec, whole_runs, grid_coverage) for each in module.comparisons()]


def comparisons_under(settings: dict[str, str]) -> list[Comparison]:
    """In a new process, because numba chooses its processor once."""
    for name in AVX2:
        os.environ.pop(name, None)
    os.environ.update(settings)
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(comparisons).result()


if __name__ == "__main__":
    print(f"{environment()['cpu']}, processor time per evaluation")
    for target, settings in targets().items():
        print(f"\nCompiled for {target}:\n", flush=True)
        rows = comparisons_under(settings)
        print("| work | peer | ours (µs) | peer (µs) | ratio |\n|---|---|--:|--:|--:|")
        for work, peer, ours, theirs in rows:
            print(f"| {work} | {peer} | {ours * 1e6:.2f} | {theirs * 1e6:.1f} | {theirs / ours:.0f}x |", flush=True)
