title: The PID controller, open and in loops
blocks:
  terms:   {type: pid, kp: 2, ki: 3, kd: 4, initial: 1, u: t}
  plain:   {type: pid, kp: 2, max: 1, u: 2 - t}
  error:   {type: step, time: 10 s, initial: 1 kPa, final: -0.5 kPa}
  limited: {type: pid, kp: 1 V/kPa, ki: 1 V/kPa/s, min: -2 V, max: 2 V, u: error}
  control: {type: pid, kp: 4 V/kPa, ki: 2 V/kPa/s, u: 10 kPa - plant}
  plant:   {type: first_order, time_constant: 2 s, gain: 1 kPa/V, u: control}
  outer:   {type: pid, kp: 1, ki: 0, kd: 1, time_constant: 1, u: 1 - body}
  body:    {type: integrator, u: outer}
simulation: {stop: 11 s, rtol: 1e-9}
validation:
  three_terms:
    source: the response to a ramp, with the default lag of 0.2 s
    expect:
      - {of: terms, at: 0.4, value: 1 + 2*0.4 + 1.5*0.4^2 + 4*(1 - exp(-2)), tolerance: 1e-6}
  limit_without_integral:
    source: a clipped gain, which remembers nothing
    expect:
      - {of: plain, at: 1, value: 1, tolerance: 1e-9}
      - {of: plain, at: 2.5, value: -1, tolerance: 1e-9}
  no_windup:
    source: from 1 s the integral is 2 - exp(1 - t) volts, so the output leaves the limit as the error turns
    expect:
      - {of: limited, at: 0.5, value: 1.5 V, tolerance: 1e-6 V}
      - {of: limited, at: 9, value: 2 V, tolerance: 1e-9 V}
      - {of: limited, at: 11, value: 1 V - 1 V*exp(-9), tolerance: 1e-6 V}
  pole_cancelled:
    source: the closed loop is 2/(s + 2)
    expect:
      - {of: plant, at: 1, value: 10 kPa*(1 - exp(-2)), tolerance: 1e-4 %}
      - {of: control, at: 0, value: 40 V, tolerance: 1e-7 %}
  derivative_in_a_loop:
    source: the error obeys e'' + 3 e' + e = 0, from e = 1 and e' = -1
    expect:
      - {of: body, at: 1, value: 1 - exp(-1.5)*(cosh(sqrt(5)/2) + sinh(sqrt(5)/2)/sqrt(5)), tolerance: 1e-6}
