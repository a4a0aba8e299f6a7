"""wsnlab beside its fastest compiled peers, in one run on one core: `make benchmark`."""

import cec
import grid_coverage
import whole_runs

from wsnlab.runs.store import environment

if __name__ == "__main__":
    print(f"{environment()['cpu']}, processor time per evaluation\n")
    print("| work | peer | ours (µs) | peer (µs) | ratio |\n|---|---|--:|--:|--:|")
    for module in (cec, whole_runs, grid_coverage):
        for work, peer, ours, theirs in module.comparisons():
            print(f"| {work} | {peer} | {ours * 1e6:.2f} | {theirs * 1e6:.1f} | {theirs / ours:.0f}x |", flush=True)
