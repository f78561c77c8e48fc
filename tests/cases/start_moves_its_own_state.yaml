# expect: y(0) = 0 +- 0
title: A filter starts at its input; the plant that feeds it is not moved to suit
blocks:
  plant: {type: first_order, time_constant: 0.5}
  c: {type: pid, ki: 2, kd: 0.05}
  e: {type: sum, signs: +-}
  set: {type: constant, value: 1}
connections: [set -> e.in1, e -> c -> plant -> e.in2]
outputs: {y: {from: plant}, u: {from: c}}
simulation: {stop: 1}
