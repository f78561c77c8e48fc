# command: bode --from u --to y
# expect: phase(0.1) = -32.1419 +- 0.01
# expect: phase(0.2) = 128.5119 +- 0.01
# expect: phase(10) = -89.0882 +- 0.01
# The phase is that of the lag, with half a turn more between the zero at 1 rad/s and the pole at 2 rad/s.
title: The phase rises at an undamped zero and falls at an undamped pole
inputs: {u: {default: 0}}
blocks:
  h: {type: transfer_function, numerator: [1, 0, 1], denominator: [1, 1, 4, 4], u: u}
outputs: {y: {from: h}}
