# command: steady
# expect: measures.y = 0.30005 +- 1e-8
# expect: measures.seen = 0.30003 +- 1e-8
# The integrator makes the mean reading equal the demand, so the output lies on the edge between two measures.
title: An integrating loop through two converters has a rest
blocks:
  reading: {type: quantizer, step: 1e-4, u: plant}
  control: {type: integrator, u: 0.30003 - reading}
  drive: {type: quantizer, step: 1e-3, u: control}
  plant: {type: first_order, time_constant: 0.1, gain: 2, u: drive}
outputs: {y: {from: plant}, seen: {from: reading}}
