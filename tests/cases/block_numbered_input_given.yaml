# expect: e(0.3) = 0.625 +- 1e-12
title: An input of a row is given on its block
blocks:
  e: {type: sum, signs: +-, in1: 1}
  s: {type: sample_hold, period: 0.1}
  k: {type: gain, gain: 0.5}
  z: {type: unit_delay, period: 0.1}
connections: [e -> s -> k -> z -> e.in2]
outputs: {e: {from: s}}
simulation: {stop: 0.3}
