# expect: refused naming C row line:4
title: A matrix C with a column too many is refused
blocks:
  bad: {type: state_space, A: [[0, 1], [1, 0]], B: [0, 1], C: [[1, 0, 0]]}
simulation: {stop: 1 s}
