# expect: refused naming hysteresis line:4
title: A relay without hysteresis is refused
blocks:
  bad: {type: relay, max: 0, u: t}
simulation: {stop: 1 s}
