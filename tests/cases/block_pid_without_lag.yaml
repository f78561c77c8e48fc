# expect: refused naming time_constant line:4
title: A pure derivative with no lag is refused
blocks:
  bad: {type: pid, kp: 0, kd: 1, u: t}
simulation: {stop: 1 s}
