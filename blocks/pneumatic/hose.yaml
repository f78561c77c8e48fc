description: >
  A long hose in segments, each with laminar friction, inertia and volume. The gas stays at ambient temperature,
  so waves travel at sqrt(gas_constant*temperature). Use ten segments or more for each wavelength.
symbol: tube
parameters:
  diameter: {unit: m, min: 0, description: bore}
  length: {unit: m, min: 0}
  segments: {value: 10, unit: 1, min: 1}
  initial: {optional: true, unit: Pa, description: 'pressure all along it at the start, else zero'}
ports: {a: pneumatic, b: pneumatic}
variables:
  p: {count: segments + 1, unit: Pa, initial: initial, description: gauge pressure from a to b}
  q: {count: segments, unit: kg/s, description: mass flow in each segment}
equations:
  - p(1) = a.p
  - p(segments + 1) = b.p
  - for i in 1..segments + 1:
      pi/4*diameter^2*length/segments/(env.gas_constant*env.temperature)*der(p(i))
      = if i == 1 then 2*(a.q - q(1)) else if i > segments then 2*(q(segments) + b.q) else q(i - 1) - q(i)
  - for i in 1..segments:
      der(q(i)) = pi/4*diameter^2*segments/length*(p(i) - p(i + 1))
      - 32*env.viscosity/diameter^2*env.gas_constant*env.temperature/(env.pressure + (p(i) + p(i + 1))/2)*q(i)
checks:
  - {require: diameter > 0 and length > 0, error: the diameter and the length must be above zero}
  - require: 4*max(max(q), -min(q)) <= 2300*pi*diameter*env.viscosity
    warn: the Reynolds number is above 2300, so the laminar friction is too low
  - require: min(p) >= env.vacuum
    warn: the pressure is below vacuum, so more gas has been taken out than there was
