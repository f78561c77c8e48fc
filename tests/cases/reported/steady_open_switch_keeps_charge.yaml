# expect: v(0) = 2 +- 1e-9
title: A capacitor behind an open contact keeps its charge
blocks:
  source: {type: voltage_source, voltage: 5 V}
  contact: {type: electrical_switch, control: 0}
  r: {type: resistor, resistance: 1 kohm}
  c: {type: capacitor, capacitance: 1 uF, initial: 2 V}
  earth: {type: ground}
connections: [earth -- source -- contact -- r -- c -- earth]
outputs: {v: {from: c.v}}
simulation: {stop: 1, initial: steady}
