# expect: refused naming order whole line:4
title: A filter of order 2.5 is refused
blocks:
  bad: {type: butterworth, cutoff: 1 Hz, order: 2.5, u: 1}
simulation: {stop: 1 s}
