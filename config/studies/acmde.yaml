# yaml-language-server: $schema=../../workflow/schemas/study.schema.json
format: 1
title: "ACMDE: adaptive crossover-mutation differential evolution"
citation: >-
  T.-T. Nguyen, T.-K. Dao, T.-G. Ngo and T.-D. Nguyen. Node WSN localisation based on adaptive crossover-mutation
  differential evolution. Int. J. Sensor Networks 44(1), 1-22 (2024). doi:10.1504/IJSNET.2024.10061733
proposed: acmde
caveat: >-
  The printed localisation objective cannot locate a node, so the claims on localisation are tested on our own model.
  Three of the six rivals there are stand-ins.
notes:
  - >-
    Tables A1 and A2 are headed 50 and 100 variables, but their values fit 30 and 50: F20 stalls near half the
    dimension. Each table shows both, and the verdicts use the one that fits.
  - Some printed columns fit other algorithms, such as GWO for "DE". They are compared under their printed labels.
  - >-
    No measurement and no true position enters the printed localisation objective, so it cannot locate a node; a small
    experiment shows what it does. The others fit the measured ranges by maximum likelihood, with one network for each
    seed. Since the model and its noise are ours, the printed errors can be checked in their order but not their size.
  - A run has converged at the first iteration that is within 1% of its final value.
  - The paper's wins, draws and losses have no stated rule. We count sole lowest values, shared ones and the rest.
  - The ablation and the sweeps over noise and radio range are not in the paper.

algorithms:
  pso: {parameters: {v_max: 10}}

problems:
  localisation-60m: {use: localisation, label: 60 m, settings: &s60 {width: 60, anchors: 15, unknowns: 25, radio_range: 20}}
  localisation-80m: {use: localisation, label: 80 m, settings: &s80 {width: 80, anchors: 20, unknowns: 40, radio_range: 20}}
  localisation-100m: {use: localisation, label: 100 m, settings: &s100 {width: 100, anchors: 30, unknowns: 60, radio_range: 30}}
  localisation-150m: {use: localisation, label: 150 m, settings: &s150 {width: 150, anchors: 35, unknowns: 80, radio_range: 30}}
  printed-60m: {use: localisation-printed, label: 60 m, settings: {<<: *s60, communication_range: 10}}
  printed-80m: {use: localisation-printed, label: 80 m, settings: {<<: *s80, communication_range: 10}}
  printed-100m: {use: localisation-printed, label: 100 m, settings: {<<: *s100, communication_range: 12}}
  printed-150m: {use: localisation-printed, label: 150 m, settings: {<<: *s150, communication_range: 20}}
  short-60m: {use: localisation, label: 60 m, settings: {<<: *s60, radio_range: 10}}
  short-80m: {use: localisation, label: 80 m, settings: {<<: *s80, radio_range: 10}}
  short-100m: {use: localisation, label: 100 m, settings: {<<: *s100, radio_range: 12}}
  short-150m: {use: localisation, label: 150 m, settings: {<<: *s150, radio_range: 20}}
  map-15: {use: localisation, label: 15/25 nodes, settings: {<<: *s100, anchors: 15, unknowns: 25}}
  map-20: {use: localisation, label: 20/40 nodes, settings: {<<: *s100, anchors: 20, unknowns: 40}}
  map-30: {use: localisation, label: 30/60 nodes, settings: {<<: *s100, anchors: 30, unknowns: 60}}
  map-35: {use: localisation, label: 35/80 nodes, settings: {<<: *s100, anchors: 35, unknowns: 80}}
  anchors-10: {use: localisation, label: 10 anchors, settings: {<<: *s100, anchors: 10}}
  anchors-20: {use: localisation, label: 20 anchors, settings: {<<: *s100, anchors: 20}}
  anchors-30: {use: localisation, label: 30 anchors, settings: {<<: *s100, anchors: 30}}
  anchors-40: {use: localisation, label: 40 anchors, settings: {<<: *s100, anchors: 40}}
  range-20: {use: localisation, label: range 20 m, settings: {<<: *s100, radio_range: 20}}
  range-25: {use: localisation, label: range 25 m, settings: {<<: *s100, radio_range: 25}}
  range-30: {use: localisation, label: range 30 m, settings: {<<: *s100, radio_range: 30}}
  range-35: {use: localisation, label: range 35 m, settings: {<<: *s100, radio_range: 35}}
  unknowns-20: {use: localisation, label: 20 unknown nodes, settings: {<<: *s100, unknowns: 20}}
  unknowns-40: {use: localisation, label: 40 unknown nodes, settings: {<<: *s100, unknowns: 40}}
  unknowns-60: {use: localisation, label: 60 unknown nodes, settings: {<<: *s100, unknowns: 60}}
  unknowns-80: {use: localisation, label: 80 unknown nodes, settings: {<<: *s100, unknowns: 80}}
  noise-0: {use: localisation, label: noise 0 dB, settings: {<<: *s100, noise: 0}}
  noise-1: {use: localisation, label: noise 1 dB, settings: {<<: *s100, noise: 1}}
  noise-2: {use: localisation, label: noise 2 dB, settings: {<<: *s100, noise: 2}}
  noise-4: {use: localisation, label: noise 4 dB, settings: {<<: *s100, noise: 4}}
  noise-6: {use: localisation, label: noise 6 dB, settings: {<<: *s100, noise: 6}}

experiments:
  cec2013-de:
    title: DE group
    algorithms: [de, ede, jade, sade, acmde]
    <<: &functions
      problems: cec2013
      population: 60
      iterations: 1000
      seeds: 25
      preview: {problems: &six [cec2013-f1, cec2013-f3, cec2013-f5, cec2013-f7, cec2013-f13, cec2013-f22]}
    dimensions: [30, 50, 100]
  cec2013-swarm: {<<: *functions, title: Swarm group, algorithms: &swarms [alo, gwo, mfo, pso, acmde], dimensions: 100}
  cec2013-curves:
    <<: *functions
    title: Nine algorithms
    algorithms: [de, ede, jade, sade, alo, gwo, mfo, pso, acmde]
    problems: *six
    dimensions: 30
    inferred: {dimension: "The figure says 50, like Table A1, whose values fit 30."}
  ablation:
    <<: *functions
    title: Ablation
    algorithms: [de, de-rand2, de-chaos, de-gamma, de-cr, acmde]
    dimensions: 30
  localisation:
    title: Four areas
    <<: &networks
      algorithms: [de, ega, ipso, kha, cso, ide, acmde]
      population: 40
      iterations: 1000
      seeds: 25
      inferred:
        model: A maximum-likelihood fit to ranges from signal strength, with exponent 3 and 4 dB of noise unless swept.
        radio range: The sensing range, unless swept. The communication range leaves most nodes unlocatable.
        number of runs: As for CEC2013.
    problems: [localisation-60m, localisation-80m, localisation-100m, localisation-150m]
    traces: improvements
  localisation-maps: {<<: *networks, title: Maps, algorithms: acmde, problems: [map-15, map-20, map-30, map-35], seeds: 1}
  localisation-anchors: {<<: *networks, title: Anchors in 100 m, problems: [anchors-10, anchors-20, anchors-30, anchors-40]}
  localisation-range: {<<: *networks, title: Radio range in 100 m, problems: [range-20, range-25, range-30, range-35]}
  localisation-unknowns: {<<: *networks, title: Unknown nodes in 100 m, problems: [unknowns-20, unknowns-40, unknowns-60, unknowns-80]}
  localisation-noise: {<<: *networks, title: Noise in 100 m, problems: [noise-0, noise-1, noise-2, noise-4, noise-6]}
  localisation-rc:
    <<: *networks
    title: Communication range
    algorithms: [de, acmde]
    problems: [short-60m, short-80m, short-100m, short-150m]
    inferred: {}
  localisation-printed:
    <<: *networks
    title: The printed objective
    algorithms: [de, acmde]
    problems: [printed-60m, printed-80m, printed-100m, printed-150m]
    seeds: 10
    inferred: {sum: "The paper gives none, so we average over all pairs of a node and an anchor."}

outputs:
  table-2: {kind: parameters, experiment: [cec2013-de, cec2013-swarm], caption: Parameter settings}
  table-3: {kind: problems, experiment: localisation, caption: The localisation scenarios}
  table-4:
    kind: statistics
    experiment: localisation
    problem: localisation-80m
    statistic: [curve_best, curve_worst, curve_mean, curve_std, time_s]
    caption: The objective over the iterations of a run in the 80 m field (inferred from the printed times)
  table-5:
    kind: statistics
    experiment: localisation
    statistic: [location_error, rms_error, cramer_rao, settled_share, time_s, settling_iteration, mean]
    caption: Localisation. The Cramér-Rao bound is for the RMS error of unbiased estimates; "mean" is the final objective
  table-a1:
    <<: &values
      kind: statistics
      statistic: [best, mean]
      footer: [sole_best_runs, beaten_runs, shared_best_runs, sole_best_means, beaten_means, shared_best_means]
    experiment: cec2013-de
    dimension: [30, 50]
    caption: CEC2013 at D = 30, which the printed values fit, and at the printed D = 50
  table-a2: {<<: *values, experiment: cec2013-de, dimension: [50, 100], caption: "CEC2013 at D = 50, which the printed values fit, and at the printed D = 100"}
  table-a3: {<<: *values, experiment: cec2013-swarm, caption: CEC2013 at D = 100}
  ablation: {kind: statistics, experiment: ablation, statistic: mean_error, footer: [mean_rank, wins, ties, losses], caption: "Each switch alone on CEC2013 at D = 30, with DE/rand/2 as a control"}
  noise: {<<: &errors {kind: statistics, statistic: [location_error, rms_error, cramer_rao, settled_share]}, experiment: localisation-noise, caption: Errors at each level of noise}
  sweeps: {<<: *errors, experiment: [localisation-anchors, localisation-range, localisation-unknowns], caption: The errors behind Figure 5}
  communication-range: {<<: *errors, experiment: localisation-rc, caption: Errors with the communication range as the radio range}
  printed-objective: {kind: statistics, experiment: localisation-printed, statistic: [mean, location_error], caption: "The printed objective at its minimum, and the errors there"}
  figure-2: {kind: convergence, experiment: localisation, problem: [localisation-100m, localisation-150m], algorithm: [de, acmde], caption: Convergence of DE and ACMDE}
  figure-3: {kind: network, experiment: localisation-maps, caption: "True and estimated positions, by the numbers of anchors and unknown nodes"}
  figure-4: {kind: convergence, experiment: localisation, caption: Convergence in the four scenarios}
  figure-5:
    kind: trend
    experiment: [localisation, localisation-anchors, localisation-range, localisation-unknowns]
    setting: [width, anchors, radio_range, unknowns]
    statistic: location_error
    caption: The error in the four areas, and against the anchors, the radio range and the unknown nodes
  figure-a1: {kind: convergence, experiment: cec2013-curves, caption: Convergence of nine algorithms at D = 30}
  error-against-noise: {kind: trend, experiment: localisation-noise, setting: noise, statistic: [rms_error, cramer_rao], caption: The RMS error against the noise in dB}
  printed-objective-map: {kind: network, experiment: localisation-printed, algorithm: acmde, caption: Where the printed objective puts the nodes}

published:
  file: ../published/acmde.csv
  doubtful: [implausible, garbled, best above mean, exponent lost, does not follow]
  readings:
    - {where: {table: A1}, ours: {dimension: 30}}
    - {where: {table: A2}, ours: {dimension: 50}}
    - {where: {statistic: wins}, ours: {statistic: sole_best_means}}
    - {where: {statistic: ties}, ours: {statistic: shared_best_means}}
    - {where: {statistic: losses}, ours: {statistic: beaten_means}}
    - {where: {statistic: wins_best}, ours: {statistic: sole_best_runs}}
    - {where: {statistic: ties_best}, ours: {statistic: shared_best_runs}}
    - {where: {statistic: losses_best}, ours: {statistic: beaten_runs}}
    - {where: {table: [4, 5]}, ours: {experiment: localisation}, obstacle: "the localisation model is ours, since the printed one cannot locate a node"}
    - {where: {table: 4, statistic: best}, ours: {statistic: curve_best}}
    - {where: {table: 4, statistic: worst}, ours: {statistic: curve_worst}}
    - {where: {table: 4, statistic: mean}, ours: {statistic: curve_mean}}
    - {where: {table: 4, statistic: std}, ours: {statistic: curve_std}}
    - {where: {statistic: error}, ours: {statistic: location_error}}
    - {where: {statistic: iterations}, ours: {statistic: settling_iteration}}
    - where: {statistic: [error_gain_min, error_gain_max]}
      ours: {statistic: location_error, dimension: [], minus: {algorithm: acmde}, take: min}
    - {where: {statistic: error_gain_max}, ours: {take: max}}
    - {where: {statistic: [error_gain_min, error_gain_max], algorithm: acmde}, ours: {algorithm: [de, ega, ipso, kha, cso, ide]}}

claims:
  C1:
    text: ACMDE has the most wins on CEC2013, by best run and by mean, against the DE group and against the swarm group.
    checks:
      - experiment: cec2013-de
        dimension: [30, 50]
        algorithm: acmde
        statistic: &wins [sole_best_runs, sole_best_means]
        minus: {algorithm: [de, ede, jade, sade]}
        above: 0
      - {experiment: cec2013-swarm, algorithm: acmde, statistic: *wins, minus: {algorithm: [alo, gwo, mfo, pso]}, above: 0}
  C2:
    text: ACMDE has the lowest localisation error in all four areas.
    checks:
      - {experiment: localisation, algorithm: acmde, statistic: location_error, minus: &described {algorithm: [de, kha, cso]}, below: 0}
  C3:
    text: ACMDE cuts the error of DE by at least 1.2 points.
    checks:
      - {experiment: localisation, algorithm: de, statistic: location_error, minus: {algorithm: acmde}, at_least: 0.012}
  C4:
    text: ACMDE converges in fewer iterations than its rivals.
    checks:
      - {experiment: localisation, algorithm: acmde, statistic: settling_iteration, minus: *described, below: 0}
  C5:
    text: ACMDE has the best values over the course of a run (Table 4).
    checks:
      - {experiment: localisation, problem: localisation-80m, algorithm: acmde, statistic: [curve_best, curve_mean], minus: *described, below: 0}
  C6:
    text: ACMDE takes 2.1% less time.
    obstacle: Run times belong to an implementation and a machine, and the paper's are not available.
  C7:
    text: The circle map is chaotic, and spreads the first population more evenly than uniform draws.
    obstacle: >-
      This is a property of the map, which no run measures. Its parameter 0.5 is below 1, so the map is invertible and
      cannot be chaotic. The ablation shows what it does to the results.
