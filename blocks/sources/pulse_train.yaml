description: Rectangular pulses with sharp edges.
symbol: pulses
parameters:
  period: {unit: s, min: 0}
  width: {value: period/2, unit: s, min: 0, max: period, description: of a pulse}
  start: {value: 0 s, unit: s, description: when the first pulse begins}
  low: {value: 0, description: the output between pulses}
  high: {value: 1, description: the output during a pulse}
outputs:
  y: {}
equations:
  - y = if t >= start and mod(t - start, period) < width then high else low
checks:
  - {require: period > 0, error: the period must be above zero}
