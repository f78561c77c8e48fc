title: A blind hose in segments of a centimetre
parameters: {states: 100}
blocks:
  source: {type: pressure_source, pressure: 500 Pa * (1 - cos(2*pi*t/50 ms))}
  hose:   {type: hose, diameter: 1 mm, length: 1 cm * states/2, segments: states/2}
  plug:   {type: flow_source, flow: 0}
connections:
  - source -- hose -- plug
outputs:
  end: {from: hose.p(51), unit: Pa}
simulation: {stop: 50 ms, interval: 0.5 ms}
