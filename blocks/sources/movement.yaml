description: A spell of uneven shaking, made of three sines that never repeat together. It swells and fades.
symbol: noise
parameters:
  amplitude: {value: 1, description: the output stays within this}
  start: {value: 0 s, unit: s}
  duration: {unit: s, min: 0}
  frequency: {value: 1.5 Hz, unit: Hz, min: 0, description: of the middle sine}
variables:
  phase: {unit: rad}
outputs:
  y: {}
equations:
  - phase = 2*pi*frequency*(t - start)
  - y = if t > start and t < start + duration
      then amplitude*sin(pi*(t - start)/duration)^2*(sin(phase/sqrt(5)) + sin(phase) + sin(sqrt(3)*phase))/3 else 0
