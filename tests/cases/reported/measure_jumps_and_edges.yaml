# expect: measures.top = 1 +- 1e-9
# expect: measures.middle = 0.5 +- 1e-9
# expect: measures.later = 1 +- 0
# expect: measures.last = 1 +- 0
# expect: measures.when.time = 0.3 +- 1e-12
# expect: measures.clipped = 0.5 +- 0
# expect: measures.nothing = 0 +- 1e-14
title: Both sides of a jump count, and a window's edge takes the value after it
blocks:
  edge: {type: step, time: 3*0.1 s}
outputs:
  saw: {from: 'mod(t, 10 ms)/10 ms'}
  y: {from: edge}
  z: {from: 'min(0.5, sin(2*pi*7 Hz*t))'}
  zero: {from: sin(t/1 s)^2 + cos(t/1 s)^2 - 1}
measures:
  top: {type: maximum, of: saw}
  middle: {type: mean, of: saw}
  later: {type: minimum, of: y, after: 0.3 s}
  last: {type: final, of: y, before: 0.3 s}
  when: {type: crossing, of: saw, against: y, level: 0.5}
  clipped: {type: maximum, of: z, max: 0.5}
  nothing: {type: rms, of: zero}
simulation: {stop: 10}
