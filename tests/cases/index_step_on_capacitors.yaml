# expect: a(2) = 0.75 +- 1e-09
# expect: b(2) = 0.25 +- 1e-09
title: A step across two capacitors gives both the same charge
blocks:
  g: {type: ground}
  s: {type: step, time: 1, final: 1 V}
  v: {type: voltage_source}
  c1: {type: capacitor, capacitance: 1 uF}
  c2: {type: capacitor, capacitance: 3 uF}
connections: [s -> v, g -- v -- c1 -- c2 -- g]
outputs: {a: {from: c1.v}, b: {from: c2.v}}
simulation: {stop: 2}
