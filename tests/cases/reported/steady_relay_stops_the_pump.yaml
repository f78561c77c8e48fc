# expect: p(0) = 20 +- 1e-4
title: A tank rests where a relay stops its pump
blocks:
  air: {type: atmosphere}
  full: {type: relay, min: 10 kPa, max: 20 kPa, u: tank.p}
  blower: {type: pump, flow: 10 mL/s, stall: 60 kPa, drive: 1 - full}
  tank: {type: chamber, volume: 100 mL}
connections: [air -- blower -- tank]
outputs: {p: {from: tank.p, unit: kPa}}
simulation: {stop: 1, initial: steady}
