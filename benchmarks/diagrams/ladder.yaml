title: An RC line of one second, in sections
parameters: {states: 100}
blocks:
  source: {type: voltage_source, voltage: 1 V * sin(2*pi*t/1 s)}
  r:      {type: resistor, resistance: 1 Mohm / states, count: states}
  c:      {type: capacitor, capacitance: 1 uF / states, count: states}
  ground: {type: ground}
connections:
  - ground -- source -- r(1)
  - for i in 1..states: r(i) -- c(i) -- ground
  - for i in 1..states - 1: r(i) -- r(i + 1)
outputs:
  end: {from: c(states).v, unit: V}
simulation: {stop: 1 s, interval: 10 ms}
