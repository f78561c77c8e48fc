# expect: refused naming first denominator line:4
title: A denominator that starts with zero is refused
blocks:
  bad: {type: transfer_function, denominator: [0, 1], u: 1}
simulation: {stop: 1 s}
