"""Print a digest of each algorithm's runs, to compare processors: `run_digests.py "PROBLEM ..." "ALGORITHM ..."`."""

import hashlib
import sys

import wsnlab

if __name__ == "__main__":
    names, algorithms = (argument.split() for argument in sys.argv[1:])
    problems = [wsnlab.problem(name, dimension=10) for name in names]
    problems.append(wsnlab.problem("coverage", nodes=7, width=30, height=20, radius=4))
    problems.append(wsnlab.problem("coverage", nodes=15, width=100, height=50, radius=12))
    for algorithm in algorithms:
        results = [wsnlab.minimize(problem, algorithm, evaluations=3000) for problem in problems]
        bits = b"".join(each.improvements.tobytes() + each.x.tobytes() for each in results)
        print(algorithm, hashlib.sha256(bits).hexdigest(), flush=True)
