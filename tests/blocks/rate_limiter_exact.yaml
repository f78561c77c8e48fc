title: The rate limiter is exact for smooth, sampled and recorded inputs, and in feedback
parameters:
  leaves: {value: acos(-0.5), unit: 1, description: the time at which sin(t) starts to fall faster than 0.5}
blocks:
  sine:     {type: rate_limiter, rise: 1, fall: 0.5, u: sin(t)}
  after:    {type: rate_limiter, rise: 1, fall: 0.5, u: sine}
  level:    {type: rate_limiter, rise: 0.3, u: 0.1*t + 0.2*t}
  # The output falls from 3 until it meets a ramp that is too steep for it.
  crossed:  {type: rate_limiter, rise: 1, initial: 3, u: 2*t}
  peak:     {type: rate_limiter, rise: 10, fall: 0, u: sin(t)}
  stairs:   {type: sample_hold, period: 1 s, u: t^2}
  sampled:  {type: rate_limiter, rise: 2, u: stairs}
  seen:     {type: sample_hold, period: 1 s, u: sampled}
  trace:    {type: recording, file: spike.csv}
  recorded: {type: rate_limiter, rise: 10, fall: 1, u: trace}
  root:     {type: algebraic_constraint, u: root^3 + root - t^6 - t^2}
  solved:   {type: rate_limiter, rise: 2, u: root}
  edge:     {type: step, time: 1 s}
  follower: {type: rate_limiter, rise: 2, u: 1e6*(edge - follower)}
  drive:    {type: rate_limiter, rise: 1, initial: 0, u: 1 - position}
  position: {type: integrator, u: drive/1 s}
  error:    {type: sample_hold, period: 1 s, u: 4 - actuator}
  command:  {type: fir, coefficients: [0.5], period: 1 s, u: error}
  actuator: {type: rate_limiter, rise: 1, initial: 0, u: command}
  relay:    {type: relay, max: 0.5, low: 1, high: -1, u: triangle}
  triangle: {type: rate_limiter, rise: 1, initial: 0, u: relay}
  ground:   {type: ground}
  slew:     {type: rate_limiter, rise: 2 V/s, u: 1 V*edge}
  source:   {type: voltage_source, voltage: slew}
  divider:  {type: capacitor, count: 2, capacitance: 1 uF}
  load:     {type: resistor, resistance: 1 Mohm}
connections:
  - ground -- source -- divider(1) -- divider(2) -- ground
  - divider(2).a -- load -- ground
simulation: {stop: 4 s, rtol: 1e-9}
validation:
  smooth:
    source: the input, and then its tangent where that is at the limit
    expect:
      - {of: sine, at: 2, value: sin(2), tolerance: 1e-12}
      - {of: sine, at: 4, value: sin(leaves) - 0.5*(4 - leaves), tolerance: 1e-8}
      - {of: after, at: 4, value: sin(leaves) - 0.5*(4 - leaves), tolerance: 1e-8}
      - {of: level, at: 4, value: 1.2, tolerance: 1e-8}
      - {of: crossed, at: 3, value: 4, tolerance: 1e-8}
      - {of: peak, at: 4, value: 1, tolerance: 1e-8}
      - {of: solved, at: 0.5, value: 0.25, tolerance: 1e-8}
      - {of: solved, at: 3, value: 5, tolerance: 1e-8}
  sampled_and_recorded:
    source: straight lines; a sample at the instant of a jump sees no jump
    expect:
      - {of: sampled, at: 1.25, value: 0.5, tolerance: 1e-12}
      - {of: sampled, at: 1.75, value: 1, tolerance: 1e-12}
      - {of: seen, at: 2.5, value: 1, tolerance: 1e-12}
      - {of: recorded, at: 1.5, value: 2/11 - (0.5 - 0.2/11), tolerance: 1e-8}
  feedback:
    source: closed forms; the drive meets 1 - t^2/2 at sqrt(3) - 1, and then decays with it
    expect:
      - {of: follower, at: 1.25, value: 0.5, tolerance: 1e-8}
      - {of: follower, at: 2, value: 1e6/(1e6 + 1), tolerance: 1e-12}
      - {of: drive, at: 3, value: (sqrt(3) - 1)*exp(sqrt(3) - 4), tolerance: 1e-7}
      - {of: actuator, at: 2.5, value: 1.25, tolerance: 1e-12}
      - {of: triangle, at: 3.25, value: -0.25, tolerance: 1e-8}
  differentiated:
    source: a ramp of 2 V/s into a capacitive divider with a time constant of 2 s
    expect:
      - {of: load.v, at: 1.5, value: 2 V*(1 - exp(-0.25)), tolerance: 1e-7 V}
