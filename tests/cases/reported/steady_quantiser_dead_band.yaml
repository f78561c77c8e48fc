# expect: y(0) = 0.95 +- 1e-7
title: An integrator stops where its quantised error first is zero
blocks:
  coarse: {type: quantizer, step: 0.1, u: 1 - level}
  level: {type: integrator, u: coarse}
outputs: {y: {from: level}}
simulation: {stop: 1, initial: steady}
