# expect: refused naming y line:5 line:6
title: Two constants claim one unknown
variables: {y: {}}
equations:
  - y = 1
  - y = 2
simulation: {stop: 1}
