format: 1
title: Optimisers from other packages, on a problem of your own

algorithms:
  scipy-de: {use: ../wrappers.py:scipy_de, label: SciPy DE}
  cma-es: {use: ../wrappers.py:cma_es, label: CMA-ES}

problems:
  can: {use: ../can.py:surface, constraints: ../can.py:shortfall, bounds: [[1, 20], [1, 40]], optimum: 553.5810446}

experiments:
  can:
    algorithms: [cma-es, scipy-de, random]
    problems: can
    evaluations: 2000
    seeds: 10
