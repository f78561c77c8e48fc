# expect: warns naming d band_gap
title: A diode with a higher voltage than silicon's band gap would rise with temperature
environment: {temperature: 65 degC}
blocks:
  s: {type: current_source, current: 1 mA}
  d: {type: diode, saturation: 1e-30 A}
  g: {type: ground}
connections:
  - g -- s -- d -- g
outputs: {v: {from: d.v}}
simulation: {stop: 1 s}
