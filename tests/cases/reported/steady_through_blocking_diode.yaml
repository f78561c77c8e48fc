# expect: warns naming block
title: A capacitor that empties only backwards through a diode
blocks:
  block: {type: diode}
  c: {type: capacitor, capacitance: 1 uF, initial: 5 V}
  earth: {type: ground}
connections: [earth -- block -- c -- earth]
outputs: {v: {from: c.v}}
simulation: {stop: 1, initial: steady}
