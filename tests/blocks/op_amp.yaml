title: Amplifiers and a Schmitt trigger
blocks:
  ground:    {type: ground}
  wave:      {type: sine, amplitude: 1 V, frequency: 100 Hz}
  input:     {type: voltage_source, voltage: wave}
  r1:        {type: resistor, resistance: 1 kohm}
  r2:        {type: resistor, resistance: 10 kohm}
  inverting: {type: op_amp, min: -5 V, max: 8 V}
  edge:      {type: voltage_source, voltage: if t < 5 ms then 3 V else 1 V}
  follower:  {type: op_amp, gain: 99, bandwidth: 10 kHz/(2*pi), max: 2 V}
  r3:        {type: resistor, resistance: 9 kohm}
  r4:        {type: resistor, resistance: 1 kohm}
  trigger:   {type: op_amp, bandwidth: 1 MHz, min: -5 V, max: 5 V}
connections:
  - ground -- input -- r1 -- inverting.minus -- r2 -- inverting.out
  - inverting.plus -- ground
  - ground -- edge -- follower.plus
  - follower.out -- follower.minus
  - input -- trigger.minus
  - trigger.out -- r3 -- trigger.plus -- r4 -- ground
simulation: {stop: 10 ms, rtol: 1e-9}
validation:
  inverting:
    source: a gain of -10/(1 + 11/1e6) between the rails
    expect:
      - {of: inverting, at: 0.5 ms, value: -10 V*sin(pi/10)/(1 + 11e-6), tolerance: 1e-8 V}
      - {of: inverting, at: 2.5 ms, value: -5 V, tolerance: 1e-8 V}
      - {of: inverting, at: 7.5 ms, value: 8 V, tolerance: 1e-8 V}
      - {of: inverting, at: 9.5 ms, value: 10 V*sin(pi/10)/(1 + 11e-6), tolerance: 1e-8 V}
  follower:
    source: a gain of 0.99 and a pole at 1e4/0.99 rad/s; it does not stick to its rail
    expect:
      - {of: follower, at: 50 us, value: 2.97 V*(1 - exp(-0.5/0.99)), tolerance: 1e-6 V}
      - {of: follower, at: 4 ms, value: 2 V, tolerance: 1e-8 V}
      - {of: follower, at: 7 ms, value: 0.99 V, tolerance: 1e-6 V}
  schmitt_trigger:
    source: it turns as the input passes -0.5 V, at 5.83 ms
    expect:
      - {of: trigger, at: 5.8 ms, value: -5 V, tolerance: 1e-8 V}
      - {of: trigger, at: 5.9 ms, value: 5 V, tolerance: 1e-8 V}
      - {of: trigger, at: 10 ms, value: 5 V, tolerance: 1e-8 V}
