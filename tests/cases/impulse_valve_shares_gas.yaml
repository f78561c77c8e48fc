# expect: a(0.5) = 40 +- 1e-06
# expect: a(2) = 10 +- 1e-04
# expect: b(2) = 10 +- 1e-04
# The chambers are isothermal, so that p V is shared.
title: An ideal valve levels two chambers, and keeps their gas
types:
  ideal_valve:
    ports: {a: pneumatic, b: pneumatic}
    equations: [a.q + b.q = 0, 0 = if t > 1 s then si(a.p - b.p) else si(a.q)]
blocks:
  full: {type: chamber, volume: 10 mL, initial: 40 kPa}
  valve: {type: ideal_valve}
  empty: {type: chamber, volume: 30 mL}
connections: [full -- valve -- empty]
outputs: {a: {from: full.p, unit: kPa}, b: {from: empty.p, unit: kPa}}
simulation: {stop: 2}
