# expect: refused naming first denominator line:4
title: A recursive filter that starts with zero is refused
blocks:
  bad: {type: iir, numerator: [1], denominator: [0, 1], period: 1, u: 1}
simulation: {stop: 1 s}
