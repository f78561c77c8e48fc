# command: steady
# expect: measures.y = 0.2745 +- 1e-8
# expect: measures.drive = 0.0305 +- 1e-8
# expect: warns naming coarse
# No level of the quantiser is a rest, so its input stays on the edge at 0.0305.
title: A loop with a quantiser rests between two levels
blocks:
  coarse: {type: quantizer, step: 0.001, u: 0.305 - plant}
  plant: {type: first_order, time_constant: 1, gain: 9, u: coarse}
outputs: {y: {from: plant}, drive: {from: coarse}}
