# expect: refused naming period line:4
title: A sample time of zero is refused
blocks:
  bad: {type: sample_hold, period: 0, u: t}
simulation: {stop: 1 s}
