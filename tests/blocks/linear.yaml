title: Linear systems without units
blocks:
  lead:    {type: transfer_function, numerator: [2, 1], denominator: [1, 3], u: 1}
  scalar:  {type: transfer_function, numerator: 6, denominator: [1, 5, 6], u: 1}
  padded:  {type: transfer_function, numerator: [0, 0, 1], denominator: [1, 0, 1], u: 1}
  static:  {type: transfer_function, numerator: 3, denominator: 2, u: t}
  loop:    {type: transfer_function, numerator: [1, 2], denominator: [1, 0], u: 1 - loop}
  real:    {type: zero_pole, zeros: [-1 rad/s], poles: [-2 rad/s, -3 rad/s], gain: 6, u: 1}
  pair:    {type: zero_pole, poles: [[-1 rad/s, 2 rad/s]], gain: 5, u: 1}
  single:  {type: state_space, A: [[0, 1], [-6, -5]], B: [0, 6], C: [[1, 0]]}
  several: {type: state_space, A: [[-1, 0], [1, -2]], B: [[1, 0], [0, 2]], C: [[1, 0], [0, 1], [1, 1]],
            D: [[0, 0], [0, 0], [0, 10]], initial: [3, 0]}
  one:     {type: constant, value: 1}
  two:     {type: constant, value: 2}
  rate:    {type: derivative, time_constant: 0.5, u: 3 + 2*t}
  damped:  {type: derivative, time_constant: 1, u: t - damped}
  lag:     {type: first_order, time_constant: 2, gain: 3, u: 1 - lag}
  instant: {type: first_order, time_constant: 0, gain: 3, u: t}
  ring:    {type: second_order, frequency: 1 Hz, damping: 0, initial: 1, u: -3*ring}
  late:    {type: delay, time: 1, initial: 1, u: echo}
  echo:    {type: integrator, initial: 1, u: -late}
connections:
  - one -> single
  - one -> several.u1
  - two -> several.u2
simulation: {stop: 2 s, rtol: 1e-9}
validation:
  transfer_function:
    source: step responses by partial fractions
    expect:
      - {of: lead, at: 0, value: 2, tolerance: 1e-9}
      - {of: lead, at: 1, value: 1/3 + 5/3*exp(-3), tolerance: 1e-6}
      - {of: scalar, at: 1, value: 1 - 3*exp(-2) + 2*exp(-3), tolerance: 1e-6}
      - {of: padded, at: 2, value: 1 - cos(2), tolerance: 1e-6}
      - {of: static, at: 2, value: 3, tolerance: 1e-9}
      - {of: loop, at: 1, value: 1 - exp(-1)/2, tolerance: 1e-6}
  zero_pole:
    source: step responses by partial fractions
    expect:
      - {of: real, at: 1, value: 1 + 3*exp(-2) - 4*exp(-3), tolerance: 1e-6}
      - {of: pair, at: 1, value: 1 - exp(-1)*(cos(2) + sin(2)/2), tolerance: 1e-6}
  state_space:
    source: the equations solved one after the other
    expect:
      - {of: single, at: 1, value: 1 - 3*exp(-2) + 2*exp(-3), tolerance: 1e-6}
      - {of: several.y1, at: 1, value: 1 + 2*exp(-1), tolerance: 1e-6}
      - {of: several.y2, at: 1, value: 2.5 + 2*exp(-1) - 4.5*exp(-2), tolerance: 1e-6}
      - {of: several.y3, at: 1, value: 23.5 + 4*exp(-1) - 4.5*exp(-2), tolerance: 1e-6}
  derivative:
    source: ramp responses, open and in a loop
    expect:
      - {of: rate, at: 0, value: 0, tolerance: 1e-12}
      - {of: rate, at: 1, value: 2*(1 - exp(-2)), tolerance: 1e-6}
      - {of: damped, at: 2, value: 1 - exp(-1), tolerance: 1e-6}
  first_and_second_order:
    source: the closed loops are 2 y' + 4 y = 3 and y'' = -4 w^2 y
    expect:
      - {of: lag, at: 1, value: 0.75*(1 - exp(-2)), tolerance: 1e-6}
      - {of: instant, at: 1, value: 3, tolerance: 1e-9}
      - {of: ring, at: 1.1, value: cos(4.4*pi), tolerance: 1e-6}
  delay:
    source: x' = -x(t - 1) by the method of steps
    expect:
      - {of: echo, at: 1, value: 0, tolerance: 1e-6}
      - {of: echo, at: 2, value: -0.5, tolerance: 1e-6}
