# expect: refused naming B row line:4
title: A matrix B with a row too many is refused
blocks:
  bad: {type: state_space, A: [[0, 1], [1, 0]], B: [0, 1, 2], C: [[1, 0]]}
simulation: {stop: 1 s}
