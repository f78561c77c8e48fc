# expect: refused naming min max line:4
title: A lower limit above the upper is refused
blocks:
  bad: {type: saturation, min: 2 kPa, max: 1 kPa, u: 0}
simulation: {stop: 1 s}
