# expect: refused naming width period line:4
title: A pulse wider than its period is refused
blocks:
  bad: {type: pulse_train, period: 1 s, width: 2 s}
simulation: {stop: 1 s}
