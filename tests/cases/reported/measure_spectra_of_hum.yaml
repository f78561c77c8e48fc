# expect: measures.line.frequency = 100 +- 0.001
# expect: measures.line.amplitude = 1 +- 0.001
# expect: measures.square.amplitude = 0.63661977 +- 1e-6
# expect: measures.square.distortion = 38.873013 +- 1e-4
# expect: measures.gain = 0.70710678 +- 1e-5
# expect: measures.late = 0.00125 +- 1e-6
# expect: measures.error.rms = 0.5 +- 1e-5
# expect: measures.error.largest = 0.70710678 +- 1e-5
# expect: measures.bow.largest = 25 +- 0.02
title: Measures that resample or transform a wave, which has one period for each default row
blocks:
  hum: {type: sine, frequency: 100 Hz}
  chopper: {type: pulse_train, period: 10 ms}
variables: {x: {initial: 0}}
equations: ['der(x) = 2*pi*100 Hz*(hum.y - x)']
outputs: {u: {from: hum}, y: {from: x}, p: {from: chopper}, q: {from: (1 + hum.y)^2}}
measures:
  line: {type: spectrum, of: u}
  square: {type: harmonics, of: p, fundamental: 100 Hz}
  gain: {type: amplitude_ratio, of: y, against: u, fundamental: 100 Hz, after: 1 s}
  late: {type: lag, of: y, against: u, after: 9 s}
  error: {type: difference, of: y, against: u, after: 1 s}
  bow: {type: nonlinearity, of: q, against: u, after: 9 s}
simulation: {stop: 10}
