title: The integrator stops at its limits, leaves them at once, and is reset
blocks:
  wave:    {type: sine, frequency: 1 Hz/(2*pi), phase: 90 deg}
  free:    {type: integrator, initial: 2, u: wave}
  limited: {type: integrator, min: -0.25, max: 0.5, u: wave}
  floored: {type: integrator, min: 0, u: -wave}
  clock:   {type: pulse_train, period: 1 s, start: 1 s}
  volume:  {type: integrator, initial: 1 mL, max: 2.5 mL, u: 2 mL/s, reset: clock}
  decay:   {type: integrator, initial: 1, u: -decay}
simulation: {stop: 6 s, rtol: 1e-9}
validation:
  limits:
    source: the integral of cos(t), taken up afresh wherever the input turns back from a limit
    expect:
      - {of: free, at: 4, value: 2 + sin(4), tolerance: 1e-6}
      - {of: limited, at: 1.5, value: 0.5, tolerance: 1e-9}
      - {of: limited, at: 2.5, value: sin(2.5) - 0.5, tolerance: 1e-6}
      - {of: limited, at: 4.5, value: -0.25, tolerance: 1e-9}
      - {of: limited, at: 5.5, value: sin(5.5) + 0.75, tolerance: 1e-6}
      - {of: floored, at: 1, value: 0, tolerance: 1e-9}
      - {of: floored, at: 3, value: 1 - sin(3), tolerance: 1e-6}
  reset:
    source: 2 mL/s from 1 mL, afresh each second
    expect:
      - {of: volume, at: 0.9, value: 2.5 mL, tolerance: 1e-6 %}
      - {of: volume, at: 1, value: 1 mL, tolerance: 1e-6 %}
      - {of: volume, at: 3.25, value: 1.5 mL, tolerance: 1e-6 %}
  feedback:
    source: x' = -x
    expect:
      - {of: decay, at: 2, value: exp(-2), tolerance: 1e-7}
