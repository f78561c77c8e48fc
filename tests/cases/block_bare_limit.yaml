# expect: refused naming bare Pa line:4
title: A bare limit on a pressure is refused
blocks:
  bad: {type: saturation, max: 5, u: 1 kPa}
simulation: {stop: 1 s}
