# yaml-language-server: $schema=../../workflow/schemas/study.schema.json
format: 1
title: "MESDO: multi-strategy supply-demand optimisation"
citation: >-
  MESDO: A Multi-Strategy Supply Demand Optimization for Global Optimization and Deployment of Wireless Sensor
  Network. Mathematics 13(22), 3727 (2025). doi:10.3390/math13223727
proposed: mesdo
caveat: >-
  These outcomes are for MESDO as printed. The tables also show it with a crossover that the paper does not mention,
  which we chose by looking at its numbers.
notes:
  - >-
    The paper describes no crossover in its DE step, and mesdo has none. mesdo-cr adds one at rate 0.5. That reading
    was chosen by looking at the published numbers, so it stands beside the line-up and its agreement is no evidence.
  - >-
    Budgets are in iterations. MESDO spends 1.5 times the evaluations of SDO, and 3 times those of VPPSO, MadDE, AOO
    and HSO. The audit repeats the comparison at equal evaluations.
  - >-
    Table 6 is headed +/=/-, but its middle count is always 0 and its first ignores direction. The printed counts are
    compared with the numbers of significant and of insignificant tests; the wins, ties and losses stand beside them.
  - The paper does not say what Table 7 ranks. We rank the means on each function and average the ranks.
  - MadDE keeps its population at 30, since the paper sets that size for all. Its authors let it shrink.
  - The paper's figures were not available, so Figures 6, 8 and 9 show every function.

algorithms:
  madde: {parameters: {shrink: false}}

problems:
  coverage-n30:
    use: coverage
    label: 30 nodes
    settings: {nodes: 30, width: 50, height: 50, radius: 5, grid: whole}

experiments:
  cec2017: &comparison
    title: CEC2017
    algorithms: [vppso, madde, iagwo, iwoa, sbo, aoo, hso, sdo, mesdo]
    beside: mesdo-cr
    problems: cec2017
    dimensions: 30
    <<: &protocol {population: 30, iterations: 500, seeds: 30}
  cec2022:
    <<: *comparison
    title: CEC2022
    problems: cec2022
    dimensions: [10, 20]
    preview: {dimensions: [10, 20]} # both, since each has a table of its own
  coverage:
    <<: *comparison
    title: Coverage
    problems: coverage-n30
    dimensions: []
    target: 0.82
    inferred:
      grid: The points are (i, j) for i, j = 1..50, as Eq. 29 indexes them. Cell centres would fit as well.
      radius: Eq. 27 covers with radius 5. The sensing radius of Section 4.1, 2.5, could cover only about 0.24.
      population: It is not restated for coverage, so it stays at 30.
  ablation:
    <<: *protocol
    title: Ablation
    algorithms: [sdo, sdo-s1, sdo-s2, sdo-s3, mesdo]
    problems: cec2017
    dimensions: 30
    inferred: &runs {number of runs: As in the main comparison.}
  diversity:
    <<: *protocol
    title: Diversity
    algorithms: [sdo, mesdo]
    problems: [cec2017-f1, cec2017-f5, cec2017-f10, cec2017-f12, cec2017-f15, cec2017-f17, cec2017-f18, cec2017-f22,
               cec2017-f27, cec2017-f30]
    dimensions: 30
    traces: inertia
    inferred: *runs
  balance:
    <<: *protocol
    title: Exploration and exploitation
    algorithms: mesdo
    problems: [cec2017-f1, cec2017-f5, cec2017-f16, cec2017-f2, cec2017-f26, cec2017-f30]
    dimensions: 30
    traces: median_deviation
    inferred: *runs
  early:
    <<: *protocol
    title: Time to 1e4 on F1
    algorithms: [sdo, mesdo]
    problems: cec2017-f1
    dimensions: 30
    target: 10000

outputs:
  table-2: {kind: parameters, experiment: cec2017, caption: Parameter settings}
  table-3: {kind: statistics, experiment: cec2017, statistic: [mean, std], caption: "CEC2017, D = 30"}
  table-4: {kind: statistics, experiment: cec2022, dimension: 10, statistic: [mean, std], caption: "CEC2022, D = 10"}
  table-5: {kind: statistics, experiment: cec2022, dimension: 20, statistic: [mean, std], caption: "CEC2022, D = 20"}
  table-6:
    kind: statistics
    experiment: &suites [cec2017, cec2022]
    statistic: [significant, wins, ties, losses, wins_holm, ties_holm, losses_holm]
    caption: Rank-sum outcomes of MESDO against each rival
  table-7: {kind: statistics, experiment: *suites, statistic: [mean_rank, place], caption: Friedman mean ranks}
  table-8:
    kind: statistics
    experiment: coverage
    statistic: [worst, median, best, mean, std, p_value, rank, evaluations]
    rows: algorithm
    caption: Coverage of a 50 x 50 field by 30 nodes of radius 5
  figure-4: {kind: trace, experiment: diversity, trace: inertia, caption: Diversity of SDO and MESDO}
  figure-5: {kind: balance, experiment: balance, trace: median_deviation, caption: Exploration and exploitation}
  figure-6: {kind: convergence, experiment: ablation, caption: Convergence of the five variants}
  figure-7: {kind: bars, experiment: ablation, statistic: mean_rank, caption: Mean ranks of the five variants}
  figure-8: {kind: convergence, experiment: *suites, caption: Convergence on CEC2017 and CEC2022}
  figure-9: {kind: boxes, experiment: *suites, caption: Final errors on CEC2017 and CEC2022}
  figure-10: {kind: heatmap, experiment: *suites, statistic: rank, caption: Rank on each function}
  figure-12: {kind: convergence, experiment: coverage, caption: Mean coverage against iterations}
  figure-13: {kind: layout, experiment: coverage, caption: The layout of each algorithm's best run}
  critical-difference: {kind: critical-difference, experiment: *suites, caption: "Nemenyi's test (not in the paper)"}

published:
  file: ../published/mesdo.csv
  doubtful: [too large for the printed statistics, contradicts]
  readings:
    - {where: {table: 6, statistic: wins}, ours: {statistic: significant}}
    - {where: {table: 6, statistic: losses}, ours: {statistic: ties}}
    - {where: {table: 6, statistic: ties}, ours: {statistic: losses}, obstacle: a count that is always printed as 0}
    - {where: {table: 7, statistic: rank}, ours: {statistic: place}}
    - {where: {statistic: iterations_to_82}, ours: {statistic: mean_curve_to_target}}
    - {where: {statistic: iterations_to_1e4}, ours: {experiment: early, statistic: mean_curve_to_target}}

claims:
  C1:
    text: MESDO ranks first on CEC2017 and on CEC2022 at both dimensions, and SDO second.
    checks:
      - {experiment: *suites, algorithm: mesdo, statistic: place, at_most: 1}
      - {experiment: *suites, algorithm: sdo, statistic: place, at_most: 2}
  C2:
    text: MESDO beats SDO significantly on 20 of 30, 8 of 12 and 9 of 12 functions.
    checks:
      - {experiment: cec2017, algorithm: sdo, statistic: wins, at_least: 20}
      - {experiment: cec2022, dimension: 10, algorithm: sdo, statistic: wins, at_least: 8}
      - {experiment: cec2022, dimension: 20, algorithm: sdo, statistic: wins, at_least: 9}
  C3:
    text: On CEC2017 F1, MESDO's mean is 2.09e3 against SDO's 1.15e7.
    checks:
      - {experiment: cec2017, problem: cec2017-f1, algorithm: mesdo, statistic: mean, reproduces: true}
      - {experiment: cec2017, problem: cec2017-f1, algorithm: mesdo, statistic: mean, minus: {algorithm: sdo}, below: 0}
  C4:
    text: MESDO solves CEC2022 F1 at D = 10.
    checks:
      - {experiment: cec2022, problem: cec2022-f1, dimension: 10, algorithm: mesdo, statistic: mean_error, below: 1.0e-8}
  C5:
    text: MESDO covers 0.868 on average, more than SDO and every other rival, with the least scatter and all p < 0.05.
    checks:
      - {experiment: coverage, problem: coverage-n30, algorithm: mesdo, statistic: mean, reproduces: true}
      - experiment: coverage
        algorithm: mesdo
        statistic: mean
        minus: &rivals {algorithm: [sdo, vppso, madde, iagwo, sbo, aoo, hso]}
        above: 0
      - {experiment: coverage, algorithm: mesdo, statistic: std, minus: *rivals, below: 0}
      - {experiment: coverage, <<: *rivals, statistic: wins, at_least: 1}
  C6:
    text: MESDO's coverage reaches 0.82 by iteration 50, and SDO's by iteration 80.
    checks:
      - {experiment: coverage, algorithm: mesdo, statistic: mean_curve_to_target, at_most: 50}
      - {experiment: coverage, algorithm: sdo, statistic: mean_curve_to_target, at_most: 80}
  C7:
    text: On CEC2017 F1, MESDO is below 1e4 by iteration 50.
    checks:
      - {experiment: early, algorithm: mesdo, statistic: mean_curve_to_target, at_most: 50}
  C8:
    text: Each strategy improves SDO's rank, the DE step most, and all three together are best.
    checks:
      - {experiment: ablation, algorithm: [sdo-s1, sdo-s2, sdo-s3], statistic: mean_rank, minus: {algorithm: sdo}, below: 0}
      - {experiment: ablation, algorithm: sdo-s2, statistic: mean_rank, minus: {algorithm: [sdo-s1, sdo-s3]}, below: 0}
      - {experiment: ablation, algorithm: mesdo, statistic: place, at_most: 1}
  C9:
    text: MESDO is more diverse than SDO, on F1 by over 300 on average.
    checks:
      - {experiment: diversity, algorithm: mesdo, statistic: inertia, minus: {algorithm: sdo}, above: 0}
      - {experiment: diversity, problem: cec2017-f1, algorithm: mesdo, statistic: inertia, minus: {algorithm: sdo}, above: 300}
  C10:
    text: MESDO's exploration is 60-90% up to iteration 150, and 20-40% after iteration 300.
    checks:
      - {experiment: balance, statistic: early_exploration, at_least: 0.6, at_most: 0.9}
      - {experiment: balance, statistic: late_exploration, at_least: 0.2, at_most: 0.4}
