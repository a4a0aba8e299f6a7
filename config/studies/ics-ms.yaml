# yaml-language-server: $schema=../../workflow/schemas/study.schema.json
format: 1
title: "ICS-MS: improved cuckoo search with multiple strategies"
citation: >-
  S.-Y. Yang et al. Coverage optimization of wireless sensor network utilizing an improved CS with multi-strategies.
  Scientific Reports 15, 29668 (2025). doi:10.1038/s41598-025-13247-1
proposed: ics-ms
caveat: >-
  The equations are rebuilt from the paper's prose, one of them by looking at its numbers. Five of the ten rivals on
  coverage are stand-ins.
notes:
  - >-
    The available text of the paper has lost every equation and figure, so the formulas are rebuilt from its prose.
    Sweeping the opposition coordinate by coordinate was chosen because only that gives the printed zeros.
  - This cs discovers whole nests, as the paper's theorems say. The usual cuckoo search moves single coordinates.
  - The p-values are those of the one-sided rank-sum test with no corrections, which gives every printed value.
  - >-
    The functions use their printed boxes, although the printed values suggest smaller ones. Rosenbrock and Bohachevsky
    look like the two-variable functions, which have a table of their own.
  - >-
    Elite opposition shrinks points towards the origin, where most of these functions have their optimum. The shifted
    functions, which are not in the paper, show what remains without that.
  - >-
    Budgets are in iterations. ICS-MS spends about ten times the evaluations of CS; the audit repeats the comparison
    at equal evaluations.

algorithms:
  pso: {parameters: {w_start: 0.8, w_end: 0.8, c1: 2, c2: 2, v_max: 1}}
  cs-small-steps: {use: cs, label: "CS, alpha0 = 0.001", parameters: {alpha0: 0.001}}
  cs-large-steps: {use: cs, label: "CS, alpha0 = 0.1", parameters: {alpha0: 0.1}}

problems:
  coverage-n20: {use: coverage, label: 20 nodes, settings: {nodes: 20, <<: &field {width: 100, height: 100, radius: 12}}}
  coverage-n30: {use: coverage, label: 30 nodes, settings: {nodes: 30, <<: *field}}
  sphere-shifted: {use: sphere, label: "Sphere, shifted", settings: {shift: 1}}
  step-shifted: {use: step, label: "Step, shifted", settings: {shift: 1}}
  schwefel-2.22-shifted: {use: schwefel-2.22, label: "Schwefel 2.22, shifted", settings: {shift: 1}}
  rosenbrock-shifted: {use: rosenbrock, label: "Rosenbrock, shifted", settings: {shift: 1}}
  ackley-shifted: {use: ackley, label: "Ackley, shifted", settings: {shift: 1}}
  griewank-shifted: {use: griewank, label: "Griewank, shifted", settings: {shift: 1}}
  rastrigin-shifted: {use: rastrigin, label: "Rastrigin, shifted", settings: {shift: 1}}
  bohachevsky-shifted: {use: bohachevsky, label: "Bohachevsky, shifted", settings: {shift: 1}}
  beale-shifted: {use: beale, label: "Beale, shifted", settings: {shift: 1}}
  schaffer-n2-shifted: {use: schaffer-n2, label: "Schaffer N2, shifted", settings: {shift: 1}}

experiments:
  ablation: &functions
    title: Classic functions
    algorithms: [cs, cs-i, cs-ii, cs-iii, cs-iv, ics-ms]
    problems: classic
    dimensions: [30, 50]
    population: 30
    iterations: 1000
    seeds: 30
    inferred: {population: The paper gives 30 for coverage only.}
  shifted:
    <<: *functions
    title: Shifted functions
    problems: [sphere-shifted, step-shifted, schwefel-2.22-shifted, rosenbrock-shifted, ackley-shifted,
               griewank-shifted, rastrigin-shifted, bohachevsky-shifted, beale-shifted, schaffer-n2-shifted]
    dimensions: 30
  two-variables: {<<: *functions, title: Two variables, problems: [rosenbrock, bohachevsky], dimensions: 2}
  coverage-200: &coverage
    title: 200 iterations
    algorithms: [cs, ga, aco, pso, ecs, macs, wcsde, csde, ics-abc-obl, ics, ics-ms]
    problems: [coverage-n20, coverage-n30]
    population: 30
    iterations: 200
    seeds: 30
  coverage-1000: {<<: *coverage, title: 1000 iterations, iterations: 1000}
  markov:
    <<: *coverage
    title: Stay rate
    algorithms: [cs, cs-i, cs-ii, cs-iii, cs-iv, ics-ms, cs-small-steps, cs-large-steps]
    problems: coverage-n20
    traces: stay_rate
    target: 0.75

outputs:
  table-1: {kind: problems, experiment: ablation, caption: The ten functions}
  table-2: {kind: parameters, experiment: ablation, caption: Parameters of the six variants}
  table-3: {<<: &values {kind: statistics, experiment: ablation, statistic: [best, mean, std]}, dimension: 30, caption: D = 30}
  table-4: {<<: *values, dimension: 50, caption: D = 50}
  table-5: {<<: *values, dimension: 2, caption: D = 2}
  table-6: {<<: &tests {kind: statistics, experiment: ablation, statistic: [p_one_sided, p_value]}, dimension: 30, caption: "Rank-sum tests, D = 30"}
  table-7: {<<: *tests, dimension: 50, caption: "Rank-sum tests, D = 50"}
  table-8: {<<: *tests, dimension: 2, caption: "Rank-sum tests, D = 2"}
  table-9: {kind: problems, experiment: coverage-200, caption: The coverage cases}
  table-10: {kind: parameters, experiment: coverage-200, caption: Parameters of the eleven algorithms}
  table-11: {kind: statistics, experiment: &budgets [coverage-200, coverage-1000], statistic: [best, mean, std, evaluations], caption: Coverage}
  shifted: {<<: *values, experiment: shifted, caption: The functions with their optimum moved off the origin (not in the paper)}
  two-variables: {<<: *values, experiment: two-variables, caption: Rosenbrock and Bohachevsky with two variables}
  stay-rate:
    kind: statistics
    experiment: markov
    statistic: &markov [stay_rate, iterations_to_target, evaluations_to_target]
    rows: algorithm
    caption: Theorem 6, measured. The share of nests that an iteration does not improve, and the time to 75% coverage
  figure-3: {kind: convergence, experiment: ablation, dimension: 30, caption: "Convergence, D = 30"}
  figure-4: {kind: convergence, experiment: ablation, dimension: 50, caption: "Convergence, D = 50"}
  figure-5: {kind: convergence, experiment: ablation, dimension: 2, caption: "Convergence, D = 2"}
  figure-7: {kind: layout, experiment: *budgets, algorithm: cs, caption: The best layouts of CS}
  figure-8: {kind: layout, experiment: *budgets, algorithm: ga, caption: The best layouts of GA}
  figure-9: {kind: layout, experiment: *budgets, algorithm: aco, caption: The best layouts of ACO}
  figure-10: {kind: layout, experiment: *budgets, algorithm: pso, caption: The best layouts of PSO}
  figure-11: {kind: layout, experiment: *budgets, algorithm: ecs, caption: The best layouts of ECS}
  figure-12: {kind: layout, experiment: *budgets, algorithm: macs, caption: The best layouts of MACS}
  figure-13: {kind: layout, experiment: *budgets, algorithm: wcsde, caption: The best layouts of WCSDE}
  figure-14: {kind: layout, experiment: *budgets, algorithm: csde, caption: The best layouts of CSDE}
  figure-15: {kind: layout, experiment: *budgets, algorithm: ics-abc-obl, caption: The best layouts of ICS-ABC-OBL}
  figure-16: {kind: layout, experiment: *budgets, algorithm: ics, caption: The best layouts of ICS}
  figure-17: {kind: layout, experiment: *budgets, algorithm: ics-ms, caption: The best layouts of ICS-MS}
  figure-18: {kind: convergence, experiment: coverage-200, caption: Mean coverage over 200 iterations}
  figure-19: {kind: convergence, experiment: coverage-1000, caption: Mean coverage over 1000 iterations}
  stay-rate-against-time: {kind: scatter, experiment: markov, statistic: *markov, caption: Stay rate against the time to 75% coverage}

published:
  file: ../published/ics-ms.csv
  doubtful: [same cell at, same as cs-iii, same value for, contradicts, garbled, underflow, about five times, Table 11 gives]
  readings:
    - {where: {statistic: p_value}, ours: {statistic: p_one_sided}}
    - {where: {statistic: growth}, ours: {statistic: mean, minus: {experiment: coverage-200}}}

claims:
  C1:
    text: "ICS-MS has the best mean coverage: 84.24% and 99.10% after 200 iterations, 85.07% and 99.46% after 1000."
    checks:
      - {experiment: *budgets, algorithm: ics-ms, statistic: mean, reproduces: true}
      - {experiment: *budgets, algorithm: ics-ms, statistic: mean, minus: &described {algorithm: [cs, ga, aco, pso, ecs]}, above: 0}
  C2:
    text: ICS-MS leads its rivals by the printed margins, from 1.2 to 22.2 points, with CSDE second and ACO last.
    checks:
      - {experiment: *budgets, <<: *described, statistic: gain, reproduces: true}
      - {experiment: *budgets, algorithm: aco, statistic: rank, at_least: 11}
      - {experiment: *budgets, algorithm: csde, statistic: rank, at_most: 2}
  C3:
    text: ICS-MS has the least scatter in coverage, and its curve speeds up in the last third.
    checks:
      - {experiment: *budgets, algorithm: ics-ms, statistic: std, minus: *described, below: 0}
      - {experiment: *budgets, algorithm: ics-ms, statistic: late_speed_up, above: 0}
  C4:
    text: ICS-MS reaches exactly 0 in every run, on every function but Step.
    checks:
      - experiment: ablation
        problem: [sphere, schwefel-2.22, rosenbrock, ackley, griewank, rastrigin, bohachevsky, beale, schaffer-n2]
        algorithm: ics-ms
        statistic: worst
        at_most: 0
  C5:
    text: Each strategy helps alone, opposition most, and the late sweep hurts at D = 2.
    checks:
      - {<<: &rank {experiment: ablation, dimension: [30, 50], statistic: mean_rank}, algorithm: [cs-i, cs-ii, cs-iii, cs-iv], minus: {algorithm: cs}, below: 0}
      - {<<: *rank, algorithm: cs-iv, minus: {algorithm: [cs-i, cs-ii, cs-iii]}, below: 0}
      - {<<: *rank, dimension: 2, algorithm: cs-i, minus: {algorithm: cs}, above: 0}
  C6:
    text: >-
      A lower probability of staying put means fewer iterations to the optimum (Theorem 6). Measured: the variants that
      stay put less often than CS should reach 75% coverage sooner.
    checks:
      - {experiment: markov, algorithm: &restless [ics-ms, cs-small-steps], statistic: stay_rate, minus: {algorithm: cs}, below: 0}
      - {experiment: markov, algorithm: *restless, statistic: iterations_to_target, minus: {algorithm: cs}, below: 0}
