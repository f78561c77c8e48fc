# expect: refused naming y line:6 line:7
title: Two equations claim one unknown
variables: {x: {initial: 1}, y: {}}
equations:
  - der(x) = -x
  - y = sin(t)
  - y = cos(t)
simulation: {stop: 1}
