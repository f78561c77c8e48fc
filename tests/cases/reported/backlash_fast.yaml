# expect: y(4e-05) = 0.75 +- 1e-6
title: A backlash holds the peak of a fast signal
blocks:
  wave: {type: sine, frequency: 10 kHz}
  play: {type: backlash, width: 0.5, u: wave}
outputs: {y: {from: play}}
simulation: {stop: 100 us}
