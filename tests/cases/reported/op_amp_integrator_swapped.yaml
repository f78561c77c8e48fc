# expect: warns naming amp positive
title: An integrator whose inputs are swapped must not integrate
blocks:
  gnd: {type: ground}
  source: {type: voltage_source, voltage: 1 V}
  r: {type: resistor, resistance: 1 Mohm}
  c: {type: capacitor, capacitance: 1 uF}
  amp: {type: op_amp}
connections:
  - gnd -- source -- r -- amp.plus -- c -- amp.out
  - amp.minus -- gnd
outputs: {v: {from: amp.v}}
simulation: {stop: 1}
