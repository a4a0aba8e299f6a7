# yaml-language-server: $schema=../../workflow/schemas/study.schema.json
format: 1
title: "EPO: enhanced parrot optimiser"
citation: >-
  Li Lan and Zhang Qi. An enhanced parrot optimizer with multiple strategies for wireless sensor network node
  deployment. Scientific Reports (2026). doi:10.1038/s41598-025-33513-6
proposed: epo
caveat: >-
  These outcomes are for a reading of EPO that was chosen by looking at the published numbers, so they are no
  independent evidence. The tables also show EPO as printed.
notes:
  - >-
    epo is a reading chosen by looking at the published numbers: greedy selection, which the paper never states, and a
    normal draw in the fear move, where it prints a uniform one. Its agreement with the paper is no independent
    evidence. epo-printed follows the printed equations, and stands beside the line-up.
  - The paper's average ranks are those of each algorithm's best run. The ranks of the means stand beside them.
  - Its "significant wins" are the tests with p < 0.05 in either direction. The figures show wins, ties and losses.
  - >-
    The ablation's target on each function is the lower quartile of PO's final values, and its ERT averages the
    successful runs only. The usual ERT, which charges failures too, stands beside it.
  - Budgets are in iterations, not evaluations. The audit repeats the comparison at equal evaluations.
  - Run times are those of our compiled code, without compiling, and get no verdict.
  - The paper's figures were not available, so their definitions are ours.

problems:
  coverage-n20: {use: coverage, label: 20 nodes, settings: {nodes: 20, <<: &field {width: 100, height: 100, radius: 12, grid: edges}}}
  coverage-n30: {use: coverage, label: 30 nodes, settings: {nodes: 30, <<: *field}}
  coverage-n40: {use: coverage, label: 40 nodes, settings: {nodes: 40, <<: *field}}

experiments:
  cec2017:
    title: CEC2017
    algorithms: [epo, mpo, po, smo, bto, hoa, hho, dbo, bka, ivy]
    beside: epo-printed
    <<: &protocol {problems: cec2017, without: cec2017-f2, population: 30, iterations: 2000, seeds: 30}
    dimensions: [30, 50, 100]
    inferred:
      iterations: The paper says 1000 in most places and 2000 in one. Its values for HHO, PO and EPO fit 2000.
  ablation:
    <<: *protocol
    title: Ablation
    algorithms: [po, po-c, po-s, po-n, po-tde, po-c-s, po-c-s-n, epo]
    dimensions: 30
    evaluations: 60000
    baseline: po
    effects:
      C (chaotic start): [[po-c, po], [po-c-s, po-s]]
      S (vigilance): [[po-s, po], [po-c-s, po-c]]
      N (nonlinear factor): [[po-n, po], [po-c-s-n, po-c-s]]
      TDE (stagnation step): [[po-tde, po], [epo, po-c-s-n]]
    inferred:
      budget: The paper prints "20,00 x D", which we read as 60,000 evaluations on a schedule of 2000 iterations.
      target: PO's success rate is exactly 8/30, which makes the target its lower quartile.
  diversity:
    <<: *protocol
    title: Diversity
    algorithms: [epo, po]
    problems: [cec2017-f1, cec2017-f4, cec2017-f9, cec2017-f14, cec2017-f17, cec2017-f23, cec2017-f28]
    dimensions: 30
    seeds: 1
    traces: spread
    inferred: {number of runs: The curves are described as those of one run.}
  coverage:
    title: Coverage
    algorithms: [epo, po]
    beside: epo-printed
    problems: [coverage-n20, coverage-n30, coverage-n40]
    population: 30
    iterations: 500
    seeds: 30
    inferred:
      grid: The 101 x 101 whole-number points.
      population and number of runs: As for CEC2017. The paper prints one value for each case, which we file as the best.

outputs:
  table-2:
    kind: statistics
    experiment: ablation
    statistic: [mean_rank_of_median, medians_better, medians_equal, medians_worse, success_rate, ert_successful, ert]
    rows: algorithm
    caption: Ablation at D = 30. Medians are compared with PO's; the usual ERT is infinite if any function is never solved
  table-3: {kind: parameters, experiment: cec2017, caption: Parameter settings}
  table-4: {<<: &values {kind: statistics, experiment: cec2017, statistic: [best, std, mean, time_s]}, dimension: 30, caption: "CEC2017, D = 30"}
  table-5: {<<: &tests {kind: statistics, experiment: cec2017, statistic: p_value, footer: [significant, wins, ties, losses]}, dimension: 30, caption: "Rank-sum tests, D = 30"}
  table-6: {<<: *values, dimension: 50, caption: "CEC2017, D = 50"}
  table-7: {<<: *tests, dimension: 50, caption: "Rank-sum tests, D = 50"}
  table-8: {<<: *values, dimension: 100, caption: "CEC2017, D = 100"}
  table-9: {<<: *tests, dimension: 100, caption: "Rank-sum tests, D = 100"}
  table-10: {kind: problems, experiment: coverage, caption: The coverage cases}
  ranks: {kind: statistics, experiment: cec2017, statistic: [mean_rank_of_best, mean_rank, mean_evaluations], caption: Mean ranks of the best runs and of the means}
  coverage: {kind: statistics, experiment: coverage, statistic: [best, mean, std, p_value], caption: Coverage}
  figure-2: {kind: effects, experiment: ablation, caption: Main effects of the four switches}
  figure-3: {kind: anytime, experiment: ablation, caption: Mean rank in the course of the runs}
  figure-4: {kind: ecdf, experiment: ablation, caption: Share of the runs that have reached the target}
  figure-5: {kind: [trace, balance], experiment: diversity, trace: spread, caption: "Diversity, exploration and exploitation"}
  figure-6: {<<: &d30 {experiment: cec2017, dimension: 30}, kind: radar, statistic: rank_of_best, caption: "Rank of the best run, D = 30"}
  figure-7: {<<: *d30, kind: bars, statistic: [mean_rank_of_best, mean_rank], caption: "Mean ranks, D = 30"}
  figure-8: {<<: *d30, kind: bars, statistic: mean_time_s, caption: "Time per run, D = 30"}
  figure-9: {<<: *d30, kind: heatmap, statistic: score, caption: "Scores of the mean error, D = 30"}
  figure-10: {<<: *d30, kind: convergence, caption: "Convergence, D = 30"}
  figure-11: {<<: *d30, kind: boxes, caption: "Final errors, D = 30"}
  figure-12: {<<: *d30, kind: outcomes, caption: "Rank-sum outcomes, D = 30"}
  figure-13: {<<: &d50 {experiment: cec2017, dimension: 50}, kind: radar, statistic: rank_of_best, caption: "Rank of the best run, D = 50"}
  figure-14: {<<: *d50, kind: bars, statistic: [mean_rank_of_best, mean_rank], caption: "Mean ranks, D = 50"}
  figure-15: {<<: *d50, kind: bars, statistic: mean_time_s, caption: "Time per run, D = 50"}
  figure-16: {<<: *d50, kind: heatmap, statistic: score, caption: "Scores of the mean error, D = 50"}
  figure-17: {<<: *d50, kind: convergence, caption: "Convergence, D = 50"}
  figure-18: {<<: *d50, kind: boxes, caption: "Final errors, D = 50"}
  figure-19: {<<: *d50, kind: outcomes, caption: "Rank-sum outcomes, D = 50"}
  figure-20: {<<: &d100 {experiment: cec2017, dimension: 100}, kind: radar, statistic: rank_of_best, caption: "Rank of the best run, D = 100"}
  figure-21: {<<: *d100, kind: bars, statistic: [mean_rank_of_best, mean_rank], caption: "Mean ranks, D = 100"}
  figure-22: {<<: *d100, kind: bars, statistic: mean_time_s, caption: "Time per run, D = 100"}
  figure-23: {<<: *d100, kind: heatmap, statistic: score, caption: "Scores of the mean error, D = 100"}
  figure-24: {<<: *d100, kind: convergence, caption: "Convergence, D = 100"}
  figure-25: {<<: *d100, kind: boxes, caption: "Final errors, D = 100"}
  figure-26: {<<: *d100, kind: outcomes, caption: "Rank-sum outcomes, D = 100"}
  figure-27: {kind: [convergence, layout], experiment: coverage, problem: coverage-n20, caption: Coverage and the best layouts with 20 nodes}
  figure-28: {kind: [convergence, layout], experiment: coverage, problem: coverage-n30, caption: Coverage and the best layouts with 30 nodes}
  figure-29: {kind: [convergence, layout], experiment: coverage, problem: coverage-n40, caption: Coverage and the best layouts with 40 nodes}

published:
  file: ../published/epo.csv
  readings:
    - {where: {table: 2, statistic: mean_rank}, ours: {statistic: mean_rank_of_median}}
    - {where: {table: 2, statistic: wins}, ours: {statistic: medians_better}}
    - {where: {table: 2, statistic: ties}, ours: {statistic: medians_equal}}
    - {where: {table: 2, statistic: losses}, ours: {statistic: medians_worse}}
    - {where: {table: 2, statistic: ert}, ours: {statistic: ert_successful}}
    - {where: {table: text, statistic: mean_rank}, ours: {statistic: mean_rank_of_best}}
    - where: {statistic: significant, algorithm: epo}
      ours: {algorithm: &rivals [mpo, po, smo, bto, hoa, hho, dbo, bka, ivy], take: sum}
    - {where: {statistic: share_better_than_po}, obstacle: a share that counts run times}

claims:
  C1:
    text: EPO has the best average rank at D = 30, 50 and 100.
    checks:
      - {experiment: cec2017, algorithm: epo, statistic: mean_rank_of_best, minus: &described {algorithm: [po, smo, bto, hoa, hho, dbo, bka, ivy]}, below: 0}
      - {experiment: cec2017, algorithm: epo, statistic: mean_rank, minus: *described, below: 0}
  C2:
    text: SMO's average rank is 2.45, 2.45 and 3.07.
    checks:
      - {experiment: cec2017, algorithm: smo, statistic: mean_rank_of_best, reproduces: true}
  C3:
    text: IVY's average rank is 2.83, 2.86 and 2.38.
    checks:
      - {experiment: cec2017, algorithm: ivy, statistic: mean_rank_of_best, reproduces: true}
  C4:
    text: Of 261 rank-sum tests at each dimension, EPO wins 212, 225 and 239.
    checks:
      - {experiment: cec2017, dimension: 30, algorithm: *rivals, statistic: wins, take: sum, at_least: 212}
      - {experiment: cec2017, dimension: 50, algorithm: *rivals, statistic: wins, take: sum, at_least: 225}
      - {experiment: cec2017, dimension: 100, algorithm: *rivals, statistic: wins, take: sum, at_least: 239}
  C5:
    text: >-
      EPO beats PO in 87%, 90% and 93% of the cells of its tables (tested on the 29 means, without the run times).
    checks:
      - {experiment: cec2017, dimension: 30, algorithm: po, statistic: beaten_by_reference, at_least: 25}
      - {experiment: cec2017, dimension: 50, algorithm: po, statistic: beaten_by_reference, at_least: 26}
      - {experiment: cec2017, dimension: 100, algorithm: po, statistic: beaten_by_reference, at_least: 27}
  C6:
    text: EPO covers more than PO with 20, 30 and 40 nodes, and reaches 0.8284, 0.9871 and 0.9992.
    checks:
      - {experiment: coverage, algorithm: epo, statistic: mean, minus: {algorithm: po}, above: 0}
      - {experiment: coverage, algorithm: epo, statistic: best, reproduces: true}
  C7:
    text: In the ablation EPO ranks first, and vigilance is the single strategy that matters most.
    checks:
      - experiment: ablation
        algorithm: epo
        statistic: mean_rank_of_median
        minus: {algorithm: [po, po-c, po-s, po-n, po-tde, po-c-s, po-c-s-n]}
        below: 0
      - {experiment: ablation, algorithm: po-s, statistic: mean_rank_of_median, minus: {algorithm: [po-c, po-n, po-tde]}, below: 0}
