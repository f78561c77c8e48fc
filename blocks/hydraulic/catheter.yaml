description: >
  A liquid-filled catheter from its tip at a to a transducer at b: the friction and inertia of the column
  against the compliance at b. The friction is that of steady flow, so a real one is more damped.
symbol: tube
parameters:
  diameter: {unit: m, min: 0, description: bore}
  length: {unit: m, min: 0}
  compliance: {unit: m^3/Pa, min: 0, description: 'of the transducer, the tubing and any bubble'}
  density: {value: 998 kg/m^3, unit: kg/m^3, min: 0, description: of water at 20 degC}
  viscosity: {value: 1 mPa*s, unit: Pa*s, min: 0, description: of water at 20 degC}
  initial: {optional: true, unit: Pa, description: 'pressure at the transducer at the start, else zero'}
ports: {a: hydraulic, b: hydraulic}
variables:
  q: {unit: m^3/s, description: flow in at the tip}
  frequency: {unit: Hz, description: 'undamped natural frequency, if nothing is joined at b'}
  damping: {unit: 1, description: 'damping ratio, if nothing is joined at b'}
outputs:
  p: {from: b.p, unit: Pa, initial: initial, description: gauge pressure at the transducer}
equations:
  - a.q = q
  - density*length*der(q) = pi/4*diameter^2*(a.p - p) - 32*viscosity*length/diameter^2*q
  - compliance*der(p) = q + b.q
  - frequency = diameter/4/sqrt(pi*density*length*compliance)
  - damping = 8*viscosity/(pi*density*diameter^2*frequency)
checks:
  - require: diameter > 0 and length > 0 and compliance > 0 and density > 0
    error: the diameter, the length, the compliance and the density must be above zero
  - require: p >= env.vacuum
    warn: the pressure is below vacuum, where a real liquid cavitates
  - require: 4*density*abs(q) <= 2300*pi*diameter*viscosity
    warn: the Reynolds number is above 2300, so the laminar friction is too low
