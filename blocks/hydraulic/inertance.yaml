description: The inertia of a column of liquid. A tube has density*length/area.
symbol: inductor
parameters:
  inertance: {unit: Pa*s^2/m^3, min: 0}
  initial: {optional: true, unit: m^3/s, description: 'flow at the start, else zero'}
ports: {a: hydraulic, b: hydraulic}
variables:
  q: {unit: m^3/s, initial: initial, description: flow from a to b}
equations:
  - a.q = q
  - b.q = -q
  - a.p - b.p = inertance*der(q)
checks:
  - require: min(a.p, b.p) >= env.vacuum
    warn: the pressure is below vacuum, where a real liquid cavitates
