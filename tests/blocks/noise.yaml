title: Noise has the stated moments, and its seed fixes it
blocks:
  first:  {type: noise, rms: 2 V, bias: 1 V, period: 1 ms, seed: 1}
  twin:   {type: noise, rms: 2 V, bias: 1 V, period: 1 ms, seed: 1}
  other:  {type: noise, period: 1 ms, seed: 2}
  sample: {type: sample_hold, period: 1 ms, u: first}
  before: {type: unit_delay, period: 1 ms, u: z}
  z:      {type: expression, value: (first - 1 V)/2 V}
  mean:     {type: integrator, u: z/10 s}
  variance: {type: integrator, u: z^2/10 s}
  kurtosis: {type: integrator, u: z^4/10 s}
  serial:   {type: integrator, u: z*before/10 s}
  cross:    {type: integrator, u: z*other/10 s}
  mismatch: {type: integrator, u: abs(first - twin) + abs(first - sample)}
simulation: {stop: 10 s}
validation:
  moments:
    source: a standard normal variable, within four standard errors of 10000 samples
    expect:
      - {of: mean, at: 10, value: 0, tolerance: 0.04}
      - {of: variance, at: 10, value: 1, tolerance: 0.04*sqrt(2)}
      - {of: kurtosis, at: 10, value: 3, tolerance: 0.04*sqrt(96)}
      - {of: serial, at: 10, value: 0, tolerance: 0.04}
      - {of: cross, at: 10, value: 0, tolerance: 0.04}
      - {of: mismatch, at: 10, value: 0, tolerance: 0}
