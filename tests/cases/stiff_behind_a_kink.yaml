# expect: y(0.1) = 295.69446 +- 0.01
title: While the diodes block, the inductor has a time constant of 1e-15 s; from SciPy's Radau, mode by mode
blocks:
  g: {type: ground}
  src: {type: voltage_source, voltage: 300 V*sin(314 rad/s*t)}
  l: {type: inductor, inductance: 1 mH}
  d: {type: diode, count: 4}
  c: {type: capacitor, capacitance: 100 uF}
  r: {type: resistor, resistance: 1 kohm}
connections:
  - g -- src -- l -- d(1) -- c -- d(2) -- g
  - g -- d(3) -- c -- d(4) -- l.b
  - c.a -- r -- c.b
outputs: {y: {from: c.v}}
simulation: {stop: 0.1}
