# Published S-N curves, in families. A curve inherits every key that its family sets.
#
#   stress, cycles   a point of the first segment: stress range in MPa, and cycles
#   slopes, knees    the slopes from high stress to low, and the cycles at which they change
#   cutoff           cycles beyond which smaller ranges do no damage
#   probability      0.05 (characteristic, the default) or 0.5 (median)
#   allowed_damage   the Miner sum at which the nominal life ends; 1 by default
#   constant_ksi3, threshold_ksi
#                    AASHTO's A, in place of a point, and its constant-amplitude threshold
#   source           the document and its edition
#   confirmed_by     where the values were read; unconfirmed names those that were read nowhere
#   bar_type, steel_types, diameter
#                    what the curve is for. A diameter is limited by above, from, below and to, in mm.
format_version: 1
families:
  en1993:
    source: "EN 1993-1-9:2005, Figure 7.1 (direct stress ranges)"
    confirmed_by: public implementations of the standard
    cycles: 2.0e+6
    slopes: [3, 5]
    knees: [5.0e+6]
    cutoff: 1.0e+8
    curves:
      en1993_160: {stress: 160}
      en1993_140: {stress: 140}
      en1993_125: {stress: 125}
      en1993_112: {stress: 112}
      en1993_100: {stress: 100}
      en1993_90: {stress: 90}
      en1993_80: {stress: 80}
      en1993_71: {stress: 71}
      en1993_63: {stress: 63}
      en1993_56: {stress: 56}
      en1993_50: {stress: 50}
      en1993_45: {stress: 45}
      en1993_40: {stress: 40}
      en1993_36: {stress: 36}

  en1993_shear:
    source: "EN 1993-1-9:2005, Figure 7.2 (shear stress ranges)"
    confirmed_by: public implementations of the standard
    cycles: 2.0e+6
    slopes: [5]
    cutoff: 1.0e+8
    curves:
      en1993_shear_100: {stress: 100}
      en1993_shear_80: {stress: 80}

  aashto:
    source: "AASHTO LRFD Bridge Design Specifications, 8th edition (2017), 6.6.1.2.5"
    confirmed_by: public implementations of the standard
    slopes: [3]  # under a spectrum, also below the threshold
    curves:
      aashto_a: {constant_ksi3: 250.0e+8, threshold_ksi: 24}
      aashto_b: {constant_ksi3: 120.0e+8, threshold_ksi: 16}
      aashto_b_prime: {constant_ksi3: 61.0e+8, threshold_ksi: 12}
      aashto_c: {constant_ksi3: 44.0e+8, threshold_ksi: 10}
      aashto_c_prime: {constant_ksi3: 44.0e+8, threshold_ksi: 12}
      aashto_d: {constant_ksi3: 22.0e+8, threshold_ksi: 7}
      aashto_e: {constant_ksi3: 11.0e+8, threshold_ksi: 4.5}
      aashto_e_prime: {constant_ksi3: 3.9e+8, threshold_ksi: 2.6}

  iiw:
    source: "IIW Recommendations for Fatigue Design of Welded Joints and Components, 2nd edition (2016)"
    confirmed_by: public implementations of the recommendations
    unconfirmed: the absence of a cut-off, and the Miner sum of 0.5
    cycles: 2.0e+6
    slopes: [3, 5]
    knees: [1.0e+7]
    allowed_damage: 0.5
    curves:
      iiw_160: {stress: 160}
      iiw_140: {stress: 140}
      iiw_125: {stress: 125}
      iiw_112: {stress: 112}
      iiw_100: {stress: 100}
      iiw_90: {stress: 90}
      iiw_80: {stress: 80}
      iiw_71: {stress: 71}
      iiw_63: {stress: 63}
      iiw_56: {stress: 56}
      iiw_50: {stress: 50}
      iiw_45: {stress: 45}
      iiw_40: {stress: 40}
      iiw_36: {stress: 36}

  dnv:
    source: "DNV-RP-C203, edition of April 2016, Table 2-1 (in air, without the thickness effect)"
    confirmed_by: public implementations of the standard
    cycles: 1.0e+7
    slopes: [3, 5]
    knees: [1.0e+7]
    curves:
      dnv_b1: {stress: 106.97, slopes: [4, 5]}
      dnv_b2: {stress: 93.59, slopes: [4, 5]}
      dnv_c: {stress: 73.10}
      dnv_c1: {stress: 65.50}
      dnv_c2: {stress: 58.48}
      dnv_d: {stress: 52.63}
      dnv_e: {stress: 46.78}
      dnv_f: {stress: 41.52}
      dnv_f1: {stress: 36.84}
      dnv_f3: {stress: 32.75}
      dnv_g: {stress: 29.24}
      dnv_w1: {stress: 26.32}
      dnv_w2: {stress: 23.39}
      dnv_w3: {stress: 21.05}

  greiner:
    source: "Greiner, Taras and Brunner 2007 (riveted members), as used by Toasa Caiza et al. 2020, Table 4"
    confirmed_by: Toasa Caiza et al. 2020
    curves:
      greiner: {stress: 90, cycles: 2.0e+6, slopes: [5]}

  en1992:
    source: "EN 1992-1-1:2004, Table 6.3N"
    confirmed_by: public implementations of the standard
    curves:
      en1992_straight: {bar_type: straight, stress: 162.5, cycles: 1.0e+6, knees: [1.0e+6], slopes: [5, 9]}
      en1992_welded: {bar_type: welded, stress: 58.5, cycles: 1.0e+7, knees: [1.0e+7], slopes: [3, 5]}
      en1992_splice: {bar_type: splice, stress: 35, cycles: 1.0e+7, knees: [1.0e+7], slopes: [3, 5]}

  en1992_tendon:
    source: "EN 1992-1-1:2004, Table 6.4N"
    confirmed_by: public implementations of the standard
    bar_type: tendon
    cycles: 1.0e+6
    knees: [1.0e+6]
    curves:
      en1992_tendon_pretensioned: {stress: 185, slopes: [5, 9]}  # and single strands in plastic ducts
      en1992_tendon_straight: {stress: 150, slopes: [5, 10]}  # and curved tendons in plastic ducts
      en1992_tendon_curved: {stress: 120, slopes: [5, 7]}  # in steel ducts
      en1992_tendon_coupler: {stress: 80, slopes: [5, 5]}

  # The printed K2 come from stresses at 1e8 cycles that are rounded, and would leave a step at the knee.
  fib:
    source: "fib Model Code 2010, as given by Carneiro et al. 2021, Table 1"
    confirmed_by: Carneiro et al. 2021
    cycles: 1.0e+6
    knees: [1.0e+6]
    curves:
      fib_bars: {bar_type: straight, diameter: {to: 16}, stress: 210, slopes: [5, 9]}
      fib_tendons: {bar_type: tendon, stress: 120, slopes: [3, 7]}

  crespo:
    source: "Crespo-Minguillón and Casas, median curves, as given by Carneiro et al. 2021, Table 2"
    confirmed_by: Carneiro et al. 2021
    probability: 0.5
    curves:
      crespo_bars: {bar_type: straight, stress: 245, cycles: 2.0e+6, knees: [2.0e+6, 1.0e+7], slopes: [6, 9, 11]}
      crespo_tendons: {bar_type: tendon, stress: 165, cycles: 1.0e+6, knees: [1.0e+6], slopes: [3, 7]}

  # From the columns slope, CAFL 5% and knee point. The table's last column does not lie on these lines.
  dangelo:
    source: "D'Angelo et al. 2014, Table 1, continued below the knee with Haibach's slope 2k - 1"
    confirmed_by: the paper itself
    bar_type: straight
    curves:
      dangelo_hrcw_to20:
        {steel_types: [HRCW], diameter: {to: 20}, stress: 162, cycles: 3.4e+6, knees: [3.4e+6], slopes: [5.17, 9.34]}
      dangelo_hrcw_over20:
        {steel_types: [HRCW], diameter: {above: 20}, stress: 134, cycles: 1.4e+6, knees: [1.4e+6], slopes: [4.72, 8.44]}
      dangelo_qst_to20:
        {steel_types: [QST], diameter: {to: 20}, stress: 214, cycles: 1.8e+6, knees: [1.8e+6], slopes: [4.46, 7.92]}
      dangelo_qst_over20:
        {steel_types: [QST], diameter: {above: 20}, stress: 188, cycles: 2.3e+6, knees: [2.3e+6], slopes: [4.39, 7.78]}
      dangelo_welded:
        {bar_type: welded, steel_types: [HRCW], stress: 48, cycles: 5.5e+6, knees: [5.5e+6], slopes: [2.71, 4.42]}

  # In the four TNO families, a combination that the report marks "NA" has no curve.
  tno_april6:
    source: "TNO report 2016-R10819, Tables 1 and 3 (proposal of 6 April 2016)"
    confirmed_by: the report itself
    bar_type: straight
    cycles: 1.0e+6
    knees: [1.0e+6]
    slopes: [5, 9]
    curves:
      tno_april6_a_to12: {steel_types: [A], diameter: {to: 12}, stress: 150}
      tno_april6_a_under20: {steel_types: [A], diameter: {above: 12, below: 20}, stress: 130}
      tno_april6_bc_to12: {steel_types: [B, C], diameter: {to: 12}, stress: 175}
      tno_april6_bc_under20: {steel_types: [B, C], diameter: {above: 12, below: 20}, stress: 150}
      tno_april6_bc_from20: {steel_types: [B, C], diameter: {from: 20}, stress: 140}
      tno_april6_welded_to12: &april6_welded
        {bar_type: welded, steel_types: [A, B, C], diameter: {to: 12}, stress: 58.5, cycles: 1.0e+7, knees: [1.0e+7], slopes: [3, 5]}
      tno_april6_welded_over12: {<<: *april6_welded, diameter: {above: 12}, stress: 50}

  tno_breedijk:
    source: "TNO report 2016-R10819, Tables 2 and 4 (Breedijk's proposal of 8 April 2016)"
    confirmed_by: the report itself
    bar_type: straight
    cycles: 1.0e+6
    knees: [1.0e+6]
    slopes: [5, 9]
    curves:
      tno_breedijk_a_to12: {steel_types: [A], diameter: {to: 12}, stress: 150}
      tno_breedijk_a_to25: {steel_types: [A], diameter: {above: 12, to: 25}, stress: 140}
      tno_breedijk_bc_to12: {steel_types: [B, C], diameter: {to: 12}, stress: 175}
      tno_breedijk_bc_to25: {steel_types: [B, C], diameter: {above: 12, to: 25}, stress: 150}
      tno_breedijk_bc_over25: {steel_types: [B, C], diameter: {above: 25}, stress: 140}
      tno_breedijk_welded_to12: &breedijk_welded
        {bar_type: welded, steel_types: [A, B, C], diameter: {to: 12}, stress: 100, cycles: 2.0e+6, knees: [2.0e+6], slopes: [3, 5]}
      tno_breedijk_welded_over12: {<<: *breedijk_welded, diameter: {above: 12}, stress: 80}

  tno_bongers:
    source: "TNO report 2016-R10819, Table 5 (Bongers' proposal of 11 April 2016)"
    confirmed_by: the report itself
    bar_type: welded
    steel_types: [A, B, C]
    cycles: 1.0e+6
    knees: [1.0e+6]
    slopes: [3, 5]
    curves:
      tno_bongers_welded_to12: {diameter: {to: 12}, stress: 130}
      tno_bongers_welded_over12: {diameter: {above: 12}, stress: 110}

  tno_annex:
    source: "TNO report 2016-R10819, Tables 12 and 13 (final proposal for the Dutch annex to EN 1992-1-1)"
    confirmed_by: the report itself
    bar_type: straight
    cycles: 1.0e+6
    knees: [1.0e+6]
    slopes: [5, 9]
    curves:
      tno_annex_a_to12: {steel_types: [A], diameter: {to: 12}, stress: 150}
      tno_annex_a_to16: {steel_types: [A], diameter: {above: 12, to: 16}, stress: 130}
      tno_annex_bc_to12: {steel_types: [B, C], diameter: {to: 12}, stress: 175}
      tno_annex_bc_over12: {steel_types: [B, C], diameter: {above: 12}, stress: 140}
      tno_annex_welded_to12: &annex_welded
        {bar_type: welded, steel_types: [A, B, C], diameter: {to: 12}, stress: 100, cycles: 2.0e+6, knees: [2.0e+6], slopes: [3, 5]}
      tno_annex_welded_over12: {<<: *annex_welded, steel_types: [B, C], diameter: {above: 12}, stress: 80}
