format: 1
algorithms:
  mine: {use: ../my_algorithm.py:search, label: My algorithm}
experiments:
  main: {algorithms: [mine, mesdo], problems: [sphere, welded-beam], dimensions: 3, population: 8, iterations: 10, seeds: 3}
outputs:
  values: {kind: statistics, statistic: [mean, std, p_value]}
  curves: {kind: convergence}
