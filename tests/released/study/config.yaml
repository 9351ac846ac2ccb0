# A study of the first release. All its numbers are invented.
title: A study of the first release
methods: [least_squares]

datasets:
  welds: {files: welds.csv, synthetic: true}

curves:
  mine: {knee_stress: 60, knee_cycles: 2e6, slopes: [3, 5]}

traffic:
  site: {files: site.csv, synthetic: true}
  own: {fleet: fleet.yaml, days: 7}

bridges:
  steel:
    assumed: true
    spans: [20]
    traffic: [site]
    adtt: [1500]
    dynamic_factor: 1.1
    years_served: 20
    design_life: 100
    details:
      flange:
        influence_line: line.csv
        lane_shares: {1: 0.6, 2: 0.3}
        stress_per_effect: 0.1
        curves: [welds/recommended, mine, en1993_71]
  concrete:
    assumed: true
    spans: [14]
    traffic: [own]
    dynamic_factor: 1.1
    reliability: {variables_file: variables.yaml}
    deck:
      width: 8
      girders: [2, 6]
      lanes: {1: 5.6}
      slab: {thickness: 0.22}
      beam: {height: 1.2, web: 0.45, fck: 30}
      bars: {count: 36, diameter_mm: 16, above_soffit: 0.2}
