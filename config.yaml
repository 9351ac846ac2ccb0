# The example study. To make it yours, point `files` at your own data and delete what you do not need:
# every section is optional. Paths start at this folder. Units: MPa, kN, m, s. Stress is always a range.
title: Example study
seed: 1
methods: [least_squares, bilinear_ml, bilinear_bayes, random_limit, weibull, stussi]

datasets:
  german_bridges:
    files: resources/example/tests/german_bridges.csv  # a path, a pattern such as tests/*.xlsx, or a list
    tensile_strength: 370  # for stussi; not published, but inferred from the paper's results
    compare: [en1993_90, greiner]  # `spanlife curves` lists the catalogue
    note: >-
      Real tests by Bähre and Kosteas (1979), from Toasa Caiza et al. (2020), Tables 1 to 3. The layout of
      Table 3 is damaged in our copy: its retests are read as four groups of six, and the life of 543 cycles
      may be a misprint. The tensile strength is assumed.
  stahring:
    files: resources/example/tests/stahring.csv
    tensile_strength: 370
    compare: [en1993_90, greiner]
    proposals: [{knee_cycles: 2e6, slope: 5}]
    note: Real tests, from Toasa Caiza et al. (2020), Table 5. The tensile strength is assumed.

curves:
  my_curve: {knee_stress: 100, knee_cycles: 2e6, slopes: [3, 5]}

traffic:
  br381:
    fleet: br381  # synthetic. For records, replace this line and the next with `files: wim/*.xml`
    days: 28
    note: Synthetic traffic, generated from the fleet in Table 4 of Carneiro et al. (2021).

bridges:
  # An invented steel bridge, to learn from: one detail passes, and one fails and gets an inspection plan.
  # Its dimensions, its age and its inspection are all ASSUMED.
  viaduct:
    assumed: true  # labels the results; remove it for a real bridge
    spans: [30, 40, 30]  # several spans: a continuous beam
    traffic: [br381]
    adtt: 2500  # trucks a day, all lanes; without it, as recorded
    dynamic_factor: 1.1  # a number, or almeida
    years_served: 45
    design_life: 100  # years from the opening
    strength_factor: 1.15  # γMf
    details:
      stiffener:
        effect: moment  # moment, shear or reaction; or influence_line: FILE
        at: 50  # from the left end
        lane_shares: {1: 0.7, 2: 0.3}  # the part of each lane's load that reaches this girder
        stress_per_effect: 0.0125  # MPa per kNm, or per kN: here a section modulus of 0.08 m³
        curves: [en1993_80]
        compare: [dnv_e]  # shown, without deciding the verdict
        codes: [en1993_2]
      cover_plate:
        effect: moment
        at: 12
        lane_shares: {1: 0.7, 2: 0.3}
        stress_per_effect: 0.011
        curves: [en1993_50]
        thickness_mm: 20
        inspections: [{age: 45, method: magnetic}]  # it found no crack

  # An invented simple span, on curves fitted to the tests above.
  overpass:
    assumed: true
    spans: [28]
    traffic: [br381]
    adtt: [2500, 5000]  # one result for each
    dynamic_factor: 1.0
    details:
      midspan:
        effect: moment
        at: 14
        lane_shares: {1: 1.0, 2: 0.5}
        stress_per_effect: 0.02
        curves: [stahring/recommended, stahring/least_squares, my_curve, en1993_90]

  # The 28 m bridge of Carneiro et al. 2021. Span, materials, losses, pavement and steel areas are the
  # paper's. Its drawings were not available: all other dimensions and the tendons' angles are ASSUMED.
  carneiro_limited:
    assumed: true
    spans: [28]
    traffic: [br381]
    adtt: [2500, 5000, 7500]
    dynamic_factor: almeida
    reliability: {compare_with: carneiro_limited}
    deck: &deck
      width: 9.6
      girders: [1.05, 3.55, 6.05, 8.55]   # axes, m from the left edge
      lanes: {1: 6.6, 2: 3.0}             # centres; lane 1 is the slow lane, on the right
      slab: {thickness: 0.20, fck: 30}
      beam:
        height: 1.45
        web: 0.25
        top_flange: {width: 1.00, thickness: 0.12, taper: 0.10}
        bottom_flange: {width: 0.70, thickness: 0.22, taper: 0.20}
        fck: 40
      pavement: 3.2
      tendons: &tendons
        level: limited
        area_cm2: 40
        count: 4
        above_soffit: 0.15
        initial_stress: 1400
        losses: 0.25
        angles: [2, 4, 6, 8]
        duct_mm: 70
      bars: {count: 12, diameter_mm: 16, above_soffit: 0.07}
      stirrups: &stirrups
        at: 2.0
        diameter_mm: 12.5
        spacing: 0.175
        truss_model: II
        strut_angle: 30
        wall: 0.105
  carneiro_complete:
    assumed: true
    spans: [28]
    traffic: [br381]
    adtt: [2500, 5000, 7500]
    dynamic_factor: almeida
    reliability: {compare_with: carneiro_complete}
    deck:
      <<: *deck
      tendons: {<<: *tendons, level: complete, area_cm2: 48}
      bars: {count: 6, diameter_mm: 16, above_soffit: 0.05}
      stirrups: {<<: *stirrups, diameter_mm: 10}
