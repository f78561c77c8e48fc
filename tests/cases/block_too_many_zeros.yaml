# expect: refused naming zeros poles line:4
title: More zeros than poles is refused
blocks:
  bad: {type: zero_pole, zeros: [[-1 rad/s, 1 rad/s]], poles: [-1 rad/s], u: 1}
simulation: {stop: 1 s}
