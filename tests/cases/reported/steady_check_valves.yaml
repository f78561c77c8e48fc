# expect: p(0) = 90 +- 1e-4
title: A tank behind two check valves stops short of the supply by their cracking pressures
blocks:
  supply: {type: pressure_source, pressure: 100 kPa}
  first: {type: check_valve, diameter: 1 mm, cracking: 4 kPa}
  between: {type: chamber, volume: 1 mL}
  second: {type: check_valve, diameter: 1 mm, cracking: 6 kPa}
  tank: {type: chamber, volume: 100 mL}
connections: [supply -- first -- between -- second -- tank]
outputs: {p: {from: tank.p, unit: kPa}}
simulation: {stop: 1, initial: steady}
