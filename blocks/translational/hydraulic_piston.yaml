description: A fixed cylinder of liquid at a, which pushes a massless piston at b outwards against the atmosphere.
symbol: piston
parameters:
  area: {unit: m^2, min: 0}
ports: {a: hydraulic, b: translational}
equations:
  - a.q = area*der(b.x)
  - b.f = -area*a.p
checks:
  - require: a.p >= env.vacuum
    warn: the pressure is below vacuum, where a real liquid cavitates
