# expect: p(0) = 20 +- 1e-4
title: A regulator does not creep up to the relief valve behind it
blocks:
  supply: {type: pressure_source, pressure: 100 kPa}
  reducer: {type: regulator, diameter: 1 mm, pressure: 20 kPa}
  tank: {type: chamber, volume: 100 mL}
  relief: {type: check_valve, diameter: 0.5 mm, cracking: 30 kPa}
  air: {type: atmosphere}
connections: [supply -- reducer -- tank -- relief -- air]
outputs: {p: {from: tank.p, unit: kPa}}
simulation: {stop: 1, initial: steady}
