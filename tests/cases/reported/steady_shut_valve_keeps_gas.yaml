# expect: p(0) = 50 +- 1e-6
# expect: empty_p(0) = 0 +- 1e-9
title: Valves that are shut neither empty one tank nor fill another
blocks:
  supply: {type: pressure_source, pressure: 100 kPa}
  inlet: {type: valve, diameter: 5 mm, opening: 0}
  empty: {type: chamber, volume: 1 mL}
  tank: {type: chamber, volume: 1 mL, initial: 50 kPa}
  outlet: {type: valve, diameter: 5 mm, opening: 0}
  air: {type: atmosphere}
connections: [supply -- inlet -- empty, tank -- outlet -- air]
outputs: {p: {from: tank.p, unit: kPa}, empty_p: {from: empty.p, unit: kPa}}
simulation: {stop: 100, initial: steady}
