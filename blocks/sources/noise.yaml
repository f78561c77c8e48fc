description: >
  Band-limited white noise: independent Gaussian values, each held for one period.
  Its one-sided density at low frequencies is rms*sqrt(2*period).
symbol: noise
parameters:
  rms: {value: 1, min: 0, description: standard deviation}
  period: {unit: s, min: 0, description: how long a value is held}
  seed:
    value: 1
    unit: 1
    description: >
      blocks that state the same seed give the same sequence. One that states none is independent of all others: if this
      default would be shared, it takes a seed made from its path
  bias: {value: 0, description: the mean}
outputs:
  y: {}
equations:
  - y = bias + rms*random(seed, floor(t/period))
checks:
  - {require: period > 0, error: the period must be above zero}
