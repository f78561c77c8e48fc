# expect: p(0) = 0 +- 1e-6
title: A leak that the user states is real, however slow
blocks:
  tank: {type: chamber, volume: 1 L, initial: 50 kPa}
  outlet: {type: valve, diameter: 1 mm, opening: 0, leakage: 1e-8}
  air: {type: atmosphere}
connections: [tank -- outlet -- air]
outputs: {p: {from: tank.p, unit: kPa}}
simulation: {stop: 1, initial: steady}
