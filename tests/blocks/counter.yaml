title: Counting and sampling at edges
blocks:
  wave:    {type: sine, amplitude: 2 V, frequency: 10 Hz}
  rises:   {type: counter, threshold: 1 V, u: wave}
  clock:   {type: pulse_train, period: 0.1, start: 0.1}
  gate:    {type: pulse_train, period: 0.5, start: 0.5}
  wrapped: {type: counter, modulus: 4, u: clock}
  gated:   {type: counter, u: clock, reset: gate}
  ring:    {type: counter, u: clock, reset: ring >= 3}
  stamp:   {type: triggered_hold, u: 1 kPa/s*t, trigger: wave - 1 V, initial: -1 kPa}
  latched: {type: triggered_hold, u: wrapped, trigger: gate}
simulation: {stop: 1.3 s, rtol: 1e-9}
validation:
  counts:
    source: the sine rises through half its amplitude a twelfth into each period
    expect:
      - {of: rises, at: 0.008, value: 0, tolerance: 0}
      - {of: rises, at: 0.009, value: 1, tolerance: 0}
      - {of: rises, at: 1.3, value: 13, tolerance: 0}
      - {of: wrapped, at: 0.7, value: 3, tolerance: 0}
      - {of: wrapped, at: 0.8, value: 0, tolerance: 0}
      - {of: stamp, at: 0, value: -1 kPa, tolerance: 0}
      - {of: stamp, at: 0.35, value: 0.3 kPa + 0.1 kPa/12, tolerance: 1e-6 %}
  coinciding_edges:
    source: a reset wins over a rise, and a sample sees the new count
    expect:
      - {of: gated, at: 0.45, value: 4, tolerance: 0}
      - {of: gated, at: 0.5, value: 0, tolerance: 0}
      - {of: gated, at: 1.25, value: 2, tolerance: 0}
      - {of: ring, at: 0.6, value: 0, tolerance: 0}
      - {of: ring, at: 0.8, value: 2, tolerance: 0}
      - {of: latched, at: 0.75, value: 1, tolerance: 0}
