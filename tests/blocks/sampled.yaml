title: Sampled blocks, alone and in a row at one instant
blocks:
  # The row is listed backwards, since the order of blocks must not matter.
  mean:     {type: moving_average, samples: 4, period: 0.1 s, initial: 8 kPa}
  previous: {type: unit_delay, period: 0.1 s, initial: -1 kPa}
  change:   {type: fir, coefficients: [3, -2, 1], period: 0.1 s}
  hold:     {type: sample_hold, period: 0.1 s}
  p:        {type: ramp, slope: 10 kPa/s, initial: 1 kPa}
  slow:     {type: sample_hold, period: 0.3 s, u: hold}
  shifted:  {type: sample_hold, period: 0.1 s, offset: 0.05 s, initial: 7 kPa, u: p}
  scaled:   {type: fir, coefficients: [1 mV/kPa, 1 mV/kPa], period: 0.1 s, initial: 5 kPa, u: p}
  filter:   {type: iir, numerator: [0.2, 0.3, 0.1], denominator: [2, -1, 0.5], period: 0.1 s, u: hold}
  halving:  {type: unit_delay, period: 0.1, initial: 1, u: halving/2}
  integral: {type: iir, numerator: [0, 0.5], denominator: [1, -1], period: 0.1, u: 1 - integral}
  echo:     {type: fir, coefficients: [0, 0, 1], period: 0.1, u: 1 + echo}
connections:
  - p -> hold -> change -> previous -> mean
simulation: {stop: 1 s}
validation:
  holds:
    source: the sample at tick k is k + 1 kPa
    expect:
      - {of: hold, at: 0, value: 1 kPa, tolerance: 1e-9 %}
      - {of: hold, at: 0.39, value: 4 kPa, tolerance: 1e-9 %}
      - {of: hold, at: 1, value: 11 kPa, tolerance: 1e-9 %}
      - {of: slow, at: 0.3, value: 4 kPa, tolerance: 1e-9 %}
      - {of: slow, at: 0.95, value: 10 kPa, tolerance: 1e-9 %}
      - {of: shifted, at: 0.04, value: 7 kPa, tolerance: 0}
      - {of: shifted, at: 0.1, value: 1.5 kPa, tolerance: 1e-9 %}
  row:
    source: the weighted sums are 3, 4, 6, 8, 10 kPa, and each block sees the new value of the one before
    expect:
      - {of: change, at: 0, value: 3 kPa, tolerance: 1e-9 %}
      - {of: change, at: 0.4, value: 10 kPa, tolerance: 1e-9 %}
      - {of: previous, at: 0, value: -1 kPa, tolerance: 0}
      - {of: previous, at: 0.4, value: 8 kPa, tolerance: 1e-9 %}
      - {of: mean, at: 0, value: (3*8 kPa - 1 kPa)/4, tolerance: 1e-9 %}
      - {of: mean, at: 0.4, value: 21 kPa/4, tolerance: 1e-9 %}
      - {of: scaled, at: 0, value: 6 mV, tolerance: 1e-9 %}
  iir:
    source: SciPy, signal.lfilter([0.2, 0.3, 0.1], [2, -1, 0.5], [1, 2, 3, 4, 5, 6])
    expect:
      - {of: filter, at: 0, value: 0.1 kPa, tolerance: 1e-9 %}
      - {of: filter, at: 0.5, value: 2.071875 kPa, tolerance: 1e-9 %}
  loops:
    source: the recursions y(k) = y(k - 1)/2, y(k) = (1 + y(k - 1))/2 and y(k) = 1 + y(k - 2)
    expect:
      - {of: halving, at: 0.5, value: 1/32, tolerance: 1e-12}
      - {of: integral, at: 0.5, value: 31/32, tolerance: 1e-12}
      - {of: echo, at: 0.7, value: 3, tolerance: 1e-12}
