title: A relay holds a level between its thresholds
blocks:
  relay: {type: relay, min: -3 kPa, max: -1 kPa, low: -1 kPa/s, high: 2 kPa/s, u: -level}
  level: {type: integrator, initial: 2 kPa, u: relay}
  plain: {type: relay, max: 1, u: 2 - t}
simulation: {stop: 32 s}
validation:
  cycles:
    source: straight lines between 1 and 3 kPa, with a period of 3 s
    expect:
      - {of: level, at: 1, value: 1 kPa, tolerance: 1e-5 %}
      - {of: level, at: 2, value: 3 kPa, tolerance: 1e-5 %}
      - {of: level, at: 31.5, value: 2 kPa, tolerance: 1e-5 %}
  starts_on:
    source: straight lines
    set: {relay.initial: on}
    expect:
      - {of: level, at: 0.5, value: 3 kPa, tolerance: 1e-5 %}
  starts_beyond_a_threshold:
    source: the input decides, not the initial state
    expect:
      - {of: plain, at: 0, value: 1, tolerance: 0}
      - {of: plain, at: 2.9, value: 1, tolerance: 0}
      - {of: plain, at: 3.1, value: 0, tolerance: 0}
