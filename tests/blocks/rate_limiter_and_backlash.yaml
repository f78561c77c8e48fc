title: The rate limiter and the backlash follow jumps and smooth signals
blocks:
  pulse:   {type: pulse_train, start: 1 s, period: 4 s, low: 1 kPa, high: 5 kPa}
  limiter: {type: rate_limiter, rise: 4 kPa/s, fall: 8 kPa/s, u: pulse}
  slow:    {type: rate_limiter, rise: 2, u: t}
  lagging: {type: rate_limiter, rise: 2, time_constant: 1 ms, u: t}
  servo:   {type: rate_limiter, rise: 2, initial: 0, u: 9 - 2*servo}
  wave:    {type: sine, frequency: 0.25 Hz}
  play:    {type: backlash, width: 0.5, u: wave}
  knocked: {type: backlash, width: 2 kPa, initial: 1.5 kPa, u: pulse}
simulation: {stop: 4 s, rtol: 1e-9}
validation:
  rate_limiter:
    source: straight lines, and the stated lag within the limits
    expect:
      - {of: limiter, at: 0.5, value: 1 kPa, tolerance: 1e-5 %}
      - {of: limiter, at: 1.5, value: 3 kPa, tolerance: 1e-5 %}
      - {of: limiter, at: 2.5, value: 5 kPa, tolerance: 1e-5 %}
      - {of: limiter, at: 3.25, value: 3 kPa, tolerance: 1e-5 %}
      - {of: slow, at: 2, value: 2, tolerance: 1e-12}
      - {of: lagging, at: 2, value: 1.999, tolerance: 1e-6}
      - {of: servo, at: 1, value: 2, tolerance: 1e-6}
      - {of: servo, at: 4, value: 3, tolerance: 1e-6}
  backlash:
    source: ideal play
    expect:
      - {of: play, at: 0.1, value: 0, tolerance: 1e-9}
      - {of: play, at: 0.5, value: sin(pi/4) - 0.25, tolerance: 1e-9}
      - {of: play, at: 1.5, value: 0.75, tolerance: 1e-9}
      - {of: play, at: 2, value: 0.25, tolerance: 1e-9}
      - {of: play, at: 3.5, value: -0.75, tolerance: 1e-9}
      - {of: knocked, at: 0.5, value: 1.5 kPa, tolerance: 1e-5 %}
      - {of: knocked, at: 1, value: 4 kPa, tolerance: 1e-5 %}
      - {of: knocked, at: 3, value: 2 kPa, tolerance: 1e-5 %}
