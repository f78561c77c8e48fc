# expect: n(20.5) = 0.05 +- 0.0001
title: Only the tips of the sine move the output
blocks: {s: {type: sine, frequency: 1 Hz}, d: {type: backlash, width: 1.9, time_constant: 1 us}}
connections: [s -> d]
outputs: {n: {from: d}}
simulation: {stop: 20.5}
