format_version: 1
title: Two kinds of lorry
source: Invented
assumed: All its values are invented.
adtt: 200
lanes:
  1: {share: 100, speed_kmh: 80, speed_std_kmh: 8}
classes:
  rigid: {share: 40, gross: {min: 70, mean: 150, max: 260}, loads: [6, 10], spacings: [4.8]}
  articulated: {share: 60, gross: {min: 150, mean: 350, max: 520}, loads: [6, 10, 8, 8], spacings: [3.6, 6.5, 1.3]}
