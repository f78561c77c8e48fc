title: The backlash is exact at sharp reversals, for sampled and recorded inputs, and in feedback
blocks:
  fast:     {type: backlash, width: 1.9, u: 'sin(2*pi*1 kHz*clamp(t - 1 s, 0, 3.5 ms))'}
  corner:   {type: backlash, width: 0.5, u: 1 - abs(t - 1)}
  second:   {type: backlash, width: 0.5, initial: 0.1, u: corner}
  stairs:   {type: sample_hold, period: 1 s, u: sin(t)}
  sampled:  {type: backlash, width: 0.4, u: stairs}
  trace:    {type: recording, file: spike.csv}
  recorded: {type: backlash, width: 1.5, u: trace}
  lag:      {type: first_order, time_constant: 1 s, u: exp(-t)}
  lagged:   {type: backlash, width: 0.4, u: lag}
  looped:   {type: backlash, width: 1, u: 2*sin(t) - looped}
simulation: {stop: 4 s, rtol: 1e-9}
validation:
  play:
    source: the latest peak of the input, less half the width; that of t*exp(-t) is 1/e
    expect:
      - {of: fast, at: 2, value: 0.05, tolerance: 1e-9}
      - {of: corner, at: 1.4, value: 0.75, tolerance: 1e-12}
      - {of: second, at: 1.9, value: 0.5, tolerance: 1e-12}
      - {of: sampled, at: 2.5, value: sin(2) - 0.2, tolerance: 1e-12}
      - {of: sampled, at: 3.5, value: sin(3) + 0.2, tolerance: 1e-12}
      - {of: recorded, at: 1.02, value: 0.25, tolerance: 1e-9}
      - {of: recorded, at: 2, value: -0.25, tolerance: 1e-9}
      - {of: lagged, at: 4, value: exp(-1) - 0.2, tolerance: 1e-7}
      - {of: looped, at: 2.2, value: 0.75, tolerance: 1e-9}
      - {of: looped, at: 4, value: sin(4) + 0.25, tolerance: 1e-9}
