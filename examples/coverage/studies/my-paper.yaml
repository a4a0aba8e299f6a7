# yaml-language-server: $schema=../study.schema.json
format: 1
title: Sensor coverage among buildings
proposed: mine

algorithms:
  mine: {use: ../my_algorithm.py:search, label: My algorithm}
  jso: {use: jso, parameters: {population: 30}} # its own rule gives hundreds, too many for this budget

problems:
  yard-20:
    use: coverage
    label: 20 nodes
    settings: &yard
      nodes: 20
      width: 100
      height: 100
      radius: 12 # or a list, with one for each node
      obstacles: # each is a list of corners
        - [[15, 60], [40, 60], [40, 70], [25, 70], [25, 85], [15, 85]]
        - [[55, 20], [80, 20], [80, 35], [55, 35]]
        - [[62, 62], [82, 70], [68, 84]]
      blocking: true # they hide what is behind them
      # k: 2               # a point needs two nodes
      # uncertainty: 4     # detection fades from radius - 4 to radius + 4
      # threshold: 0.8     # with it: count the points whose chance is at least this
      # link_range: 24     # only the largest connected group covers
      # movement: 0.005    # nodes start at random, and each metre of their mean move costs this much coverage
  yard-30: {use: coverage, label: 30 nodes, settings: {<<: *yard, nodes: 30}}

experiments:
  comparison: &protocol
    algorithms: [mine, pso, gwo, woa, jso, node-search] # node-search is the one to beat; `wsnlab list` shows the others
    problems: [yard-20, yard-30]
    evaluations: 6000 # the same for all
    seeds: 30 # a preview takes the first 5
  ablation:
    <<: *protocol
    algorithms: []
    ablation: {of: mine, switches: [recombine, shrink]} # all off, each on alone, and all on
  # Where would it place among all algorithms on twelve fields, and how far from the records? Remove the # before
  # `league`, and before the last three outputs. Only yours runs: the rest is on record.
  # league: {against: sensors/coverage-usual, algorithms: mine}

outputs:
  table-1: {kind: parameters, experiment: comparison, caption: The algorithms and their parameters}
  table-2: {kind: mean-std, experiment: comparison, caption: Coverage}
  table-3: {kind: statistics, experiment: ablation, statistic: [mean, std, p_value], caption: What each part adds}
  figure-1: {kind: convergence, experiment: comparison, caption: Mean coverage in the course of a run}
  figure-2: {kind: boxes, experiment: comparison, caption: Final coverage}
  figure-3: {kind: layout, experiment: comparison, problem: yard-30, caption: The best layout of each algorithm}
  # places: {kind: league, experiment: league, dimension: all, caption: Its place in the sensor league}
  # gaps: {kind: gaps, experiment: league, caption: Its gap to the best coverage known}
  # records: {kind: records, experiment: league, caption: The best layouts known}
