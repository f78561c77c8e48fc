# expect: a(0.5) = 8 +- 1e-09
# expect: b(1.5) = 1.7649938 +- 1e-05
# expect: a(2.5) = 1.5576016 +- 1e-05
# expect: a(3.5) = 1.0823411 +- 1e-05
# The time constant is 4 s while the switch is closed, and 3 s while it is open.
title: An ideal switch shares charge each time it closes
types:
  ideal_switch:
    inputs: {closed: {}}
    ports: {a: electrical, b: electrical}
    equations: [a.i + b.i = 0, 0 V = if closed > 0.5 then a.v - b.v else a.i*1 ohm]
blocks:
  earth: {type: ground}
  clock: {type: pulse_train, period: 2 s, width: 1 s, start: 1 s}
  link: {type: ideal_switch}
  small: {type: capacitor, capacitance: 1 uF, initial: 8 V}
  large: {type: capacitor, capacitance: 3 uF, initial: 0 V}
  drain: {type: resistor, resistance: 1 Mohm}
connections: [clock -> link, earth -- small.b, small.a -- link -- large -- earth, large.a -- drain -- earth]
outputs: {a: {from: small.v}, b: {from: large.v}}
simulation: {stop: 4}
