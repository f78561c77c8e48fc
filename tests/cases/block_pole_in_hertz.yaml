# expect: refused naming Hz rad line:4
title: A pole in Hz is refused
blocks:
  bad: {type: zero_pole, poles: [-1 Hz], u: 1}
simulation: {stop: 1 s}
