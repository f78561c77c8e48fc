# command: bode --from r --to y
# expect: warns naming q
title: A quantiser opens its loop to small signals
inputs: {r: {default: 0.3337}}
blocks:
  q: {type: quantizer, step: 1e-5, u: plant}
  c: {type: pid, kp: 1, ki: 2, min: -5, max: 5, u: r - q}
  plant: {type: second_order, frequency: 3 Hz, damping: 0.7, u: c}
outputs: {y: {from: plant}}
