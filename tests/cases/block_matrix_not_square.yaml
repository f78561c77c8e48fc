# expect: refused naming A square line:4
title: A matrix A that is not square is refused
blocks:
  bad: {type: state_space, A: [[0, 1], [1]], B: [0, 1], C: [[1, 0]]}
simulation: {stop: 1 s}
