# expect: refused naming initial limits line:4
title: An integrator that starts beyond its limit is refused
blocks:
  bad: {type: integrator, min: 1, u: 1}
simulation: {stop: 1 s}
