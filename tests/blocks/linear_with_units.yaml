title: Linear systems that carry pressures and voltages
blocks:
  p:      {type: step, time: 1 ms, final: 10 kPa}
  ratio:  {type: transfer_function, numerator: [2 mV/kPa], denominator: [1 ms, 1]}
  fast:   {type: transfer_function, denominator: [1e-12, 3e-8, 3e-4, 1], u: p}
  poles:  {type: zero_pole, poles: -1/1 ms, gain: 2 V/kPa, u: p}
  states: {type: state_space, A: -1000, B: 1000, C: 1}
  lag:    {type: first_order, time_constant: 1 ms, gain: 2 mV/kPa, initial: 5 mV, u: p}
  ring:   {type: second_order, frequency: 1 kHz, damping: 0.6, u: p}
  rate:   {type: derivative, time_constant: 1 ms, u: p}
  late:   {type: delay, time: 0.5 ms, initial: -1 kPa, u: p}
connections:
  - p -> ratio
  - p -> states
outputs:
  x: {from: states, unit: kPa}
simulation: {stop: 3 ms, rtol: 1e-9}
validation:
  step_responses:
    source: their closed forms
    expect:
      - {of: ratio, at: 2 ms, value: 20 mV*(1 - exp(-1)), tolerance: 1e-4 %}
      - {of: fast, at: 1.2 ms, value: 10 kPa*(1 - 5*exp(-2)), tolerance: 1e-4 %}
      - {of: poles, at: 2 ms, value: 20 mV*(1 - exp(-1)), tolerance: 1e-4 %}
      - {of: x, at: 2 ms, value: 10 kPa*(1 - exp(-1)), tolerance: 1e-4 %}
      - {of: lag, at: 2 ms, value: 20 mV*(1 - exp(-1)) + 5 mV*exp(-2), tolerance: 1e-4 %}
      - {of: ring, at: 1.625 ms, value: 10 kPa*(1 + exp(-0.75*pi)), tolerance: 1e-4 %}
      - {of: rate, at: 2 ms, value: 10 kPa/1 ms*exp(-1), tolerance: 1e-4 %}
      - {of: late, at: 0.4 ms, value: -1 kPa, tolerance: 0}
      - {of: late, at: 1.499 ms, value: 0, tolerance: 0}
      - {of: late, at: 1.5 ms, value: 10 kPa, tolerance: 1e-9 %}
  steady_start:
    source: the gains at rest
    set: {p.initial: 10 kPa}
    simulation: {initial: steady}
    expect:
      - {of: ratio, at: 0, value: 20 mV, tolerance: 1e-6 %}
      - {of: fast, at: 0, value: 10 kPa, tolerance: 1e-6 %}
      - {of: x, at: 0, value: 10 kPa, tolerance: 1e-6 %}
      - {of: ring, at: 0, value: 10 kPa, tolerance: 1e-6 %}
