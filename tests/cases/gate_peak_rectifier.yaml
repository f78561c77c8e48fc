# expect: a(5) = 9.27 +- 0.02
title: Every peak tops the capacitor up; from SciPy with short steps
blocks:
  g: {type: ground}
  s: {type: sine, frequency: 50 Hz, amplitude: 10 V}
  v: {type: voltage_source}
  d: {type: diode}
  c: {type: capacitor, capacitance: 1000 uF}
  r: {type: resistor, resistance: 10 kohm}
connections: [s -> v, g -- v -- d -- c -- g, d.b -- r -- g]
outputs: {a: {from: c.v}}
simulation: {stop: 5}
