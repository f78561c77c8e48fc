# expect: y(0.045) = 0.9999743176 +- 0.0001
# expect: y(0.035) = 0 +- 0.0001
title: An op-amp swings to its rail and back; the output follows the positive half-wave
blocks:
  g: {type: ground}
  src: {type: voltage_source, voltage: 1 V*sin(314 rad/s*t)}
  a: {type: op_amp, min: -5 V, max: 5 V}
  d: {type: diode}
  r: {type: resistor, resistance: 1 kohm}
connections:
  - g -- src -- a.plus
  - a.out -- d -- a.minus -- r -- g
outputs: {y: {from: r.v}}
simulation: {stop: 0.045, interval: 0.5 ms}
