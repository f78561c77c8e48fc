# expect: refused naming improper line:4
title: A numerator longer than its denominator is refused
blocks:
  bad: {type: transfer_function, numerator: [1, 0, 0], denominator: [1, 1], u: 1}
simulation: {stop: 1 s}
