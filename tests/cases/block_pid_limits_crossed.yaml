# expect: refused naming min max line:4
title: A controller with its lower limit above the upper is refused
blocks:
  bad: {type: pid, min: 2, max: 1, u: 0}
simulation: {stop: 1 s}
