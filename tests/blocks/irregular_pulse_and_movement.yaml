title: An irregular pulse, and a spell of movement
parameters:
  second: {value: '1 + 0.2*sqrt(3)*erf(random(1, 1)/sqrt(2))', unit: 1, description: the length of the second beat}
  to_peak: {value: (1.230943 - 0.052155)/(2*pi), unit: 1}
blocks:
  even:    {type: irregular_pulse, irregularity: 0, rate: 75 bpm}
  uneven:  {type: irregular_pulse, seed: 1}
  many:    {type: irregular_pulse, rate: 20 Hz, seed: 1}
  peak:    {type: pulse_shape, phase: 1.230943}
  shaking: {type: movement, amplitude: 3, start: 1 s, duration: 2 s, frequency: 0.25 Hz}
outputs:
  height: {from: many.height}
simulation: {stop: 4 s, interval: 5 ms, rtol: 1e-8}
validation:
  beats:
    source: the trough and the peak of the shape, found with NumPy
    expect:
      - {of: peak, at: 0, value: 1, tolerance: 1e-6}
      - {of: even, at: 2.4, value: 80 mmHg, tolerance: 1e-3 mmHg}
      - {of: even, at: 0.8 s*(3 + to_peak), value: 120 mmHg, tolerance: 1e-3 mmHg}
      - {of: uneven, at: 1 s*(1 + second*to_peak), value: 120 mmHg, tolerance: 1e-3 mmHg}
      - {of: uneven, at: 1 s*(1 + second), value: 80 mmHg, tolerance: 1e-3 mmHg}
      - {of: uneven.height, at: 1 s*(1.1 + second), value: second, tolerance: 1e-9}
  spread:
    source: an even distribution; each tolerance is three standard errors of 1000 beats
    simulation: {stop: 50 s}
    measures:
      spread: {type: standard_deviation, of: height}
    expect:
      - {of: spread, value: 0.2, tolerance: 0.009}
      - {of: many.beat, at: 50, value: 1000, tolerance: 19}
  spell:
    source: its formula
    expect:
      - {of: shaking, at: 0.9, value: 0, tolerance: 0}
      - {of: shaking, at: 2, value: sin(pi/2/sqrt(5)) + 1 + sin(sqrt(3)*pi/2), tolerance: 1e-9}
      - {of: shaking, at: 3.1, value: 0, tolerance: 0}
