title: Butterworth filters of odd and even order
parameters: {n: 1}
blocks:
  low:     {type: butterworth, order: n, cutoff: 1 Hz, u: 1}
  high:    {type: butterworth, order: n, cutoff: 1 Hz, kind: high_pass, u: 1}
  wave:    {type: sine, frequency: 50 Hz, amplitude: 1 kPa}
  corner:  {type: butterworth, order: n, cutoff: 50 Hz, u: wave}
  settled: {type: butterworth, order: n, cutoff: 1 Hz, initial: 13 kPa, u: 13 kPa}
  blocked: {type: butterworth, order: n, cutoff: 1 Hz, initial: 13 kPa, u: 13 kPa, kind: high_pass}
simulation: {stop: 0.5 s, rtol: 1e-9}
validation:
  first_order:
    source: exponentials; at the cutoff each order lags by 45 degrees
    expect:
      - {of: low, at: 0.25, value: 1 - exp(-pi/2), tolerance: 1e-6}
      - {of: high, at: 0.25, value: exp(-pi/2), tolerance: 1e-6}
      - {of: corner, at: 0.5, value: -0.5 kPa, tolerance: 1e-4 %}
  second_order:
    source: the step responses of a damping ratio of 1/sqrt(2)
    set: {n: 2}
    expect:
      - {of: low, at: 0.25, value: 1 - exp(-pi/sqrt(8))*(cos(pi/sqrt(8)) + sin(pi/sqrt(8))), tolerance: 1e-6}
      - {of: high, at: 0.25, value: exp(-pi/sqrt(8))*(cos(pi/sqrt(8)) - sin(pi/sqrt(8))), tolerance: 1e-6}
      - {of: corner, at: 0.5, value: -1 kPa/sqrt(2), tolerance: 1e-4 %}
  fourth_order:
    source: SciPy, signal.step of signal.butter(4, 2*pi, 'high', analog=True)
    set: {n: 4}
    expect:
      - {of: high, at: 0.25, value: -0.32746461, tolerance: 1e-6}
      - {of: high, at: 0.5, value: 0.10246885, tolerance: 1e-6}
  fifth_order:
    source: SciPy, signal.step of signal.butter(5, 2*pi, analog=True); a settled filter stays so
    set: {n: 5}
    expect:
      - {of: low, at: 0.25, value: 0.03237165, tolerance: 1e-6}
      - {of: low, at: 0.5, value: 0.37477987, tolerance: 1e-6}
      - {of: corner, at: 0.5, value: 0.5 kPa, tolerance: 1e-4 %}
      - {of: settled, at: 0.25, value: 13 kPa, tolerance: 1e-7 %}
      - {of: blocked, at: 0.25, value: 0, tolerance: 1e-6 Pa}
