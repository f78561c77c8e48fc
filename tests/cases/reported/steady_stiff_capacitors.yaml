# expect: v(0) = 0.5 +- 1e-9
title: Charge is kept among capacitors that settle in picoseconds
blocks:
  a: {type: capacitor, capacitance: 1 pF, initial: 3 V}
  b: {type: capacitor, capacitance: 2 pF}
  c: {type: capacitor, capacitance: 3 pF}
  r: {type: resistor, resistance: 1 ohm}
  r2: {type: resistor, resistance: 3.3 ohm}
  r3: {type: resistor, resistance: 7.1 ohm}
  e: {type: ground}
connections: [a.a -- r -- b.a, b.a -- r2 -- c.a, c.a -- r3 -- a.a, a.b -- e, b.b -- e, c.b -- e]
outputs: {v: {from: a.v}}
simulation: {stop: 1000, initial: steady}
