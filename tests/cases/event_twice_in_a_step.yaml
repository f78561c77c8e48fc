# expect: n(10) = 500 +- 0
# expect: above(10) = 0.1423643741 +- 1e-06
title: Narrow excursions of a signal that no state resolves; 2*acos(0.999)/(2*pi) of the time
variables: {n: {initial: 0}, above: {initial: 0}}
equations: [der(above) = if sin(2*pi*50*t) > 0.999 then 1 else 0]
events:
  - {when: sin(2*pi*50*t) > 0.999, then: [n = pre(n) + 1]}
simulation: {stop: 10}
