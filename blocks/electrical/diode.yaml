description: A junction from its anode a to its cathode b, by Shockley's law at ambient temperature. It does not break down.
symbol: diode
parameters:
  saturation: {value: 1e-14 A, unit: A, min: 1e-100 A, max: 1 A, description: saturation current (assumed)}
  ideality: {value: 1, unit: 1, min: 0.1, description: emission coefficient}
  leakage: {value: 1e-12 S, unit: S, min: 0, description: conductance in parallel; it fixes a node between blocking diodes}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, description: of a over b}
  i: {unit: A, description: from a to b}
  x: {unit: 1, description: v over ideality times the thermal voltage}
equations:
  - a.i = i
  - b.i = -i
  - v = a.v - b.v
  - x = v/(ideality*8.617333262e-5 (V/K)*env.temperature)
  # Above 1 kA the curve goes on as its tangent, so that a trial value cannot overflow.
  - i = saturation*(exp(min(x, log(1 kA/saturation)))*(1 + max(x - log(1 kA/saturation), 0)) - 1) + leakage*v
