description: >
  A junction from its anode a to its cathode b, by Shockley's law at ambient temperature. Its saturation current rises
  with that temperature as in SPICE, so its forward voltage falls. It does not break down.
symbol: diode
parameters:
  saturation: {value: 1e-14 A, unit: A, min: 1e-100 A, max: 1 A, description: saturation current at the nominal temperature (assumed)}
  ideality: {value: 1, unit: 1, min: 0.1, description: emission coefficient}
  leakage: {value: 1e-12 S, unit: S, min: 0, description: conductance in parallel; it fixes a node between blocking diodes}
  nominal_temperature: {value: 293.15 K, unit: K, min: 1 K, description: at which the saturation current is stated}
  band_gap: {value: 1.11 V, unit: V, min: 0, description: 'of silicon; about 0.69 V for a Schottky diode'}
  temperature_exponent: {value: 3, unit: 1, description: 'of the saturation current; about 2 for a Schottky diode'}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, description: of a over b}
  i: {unit: A, description: from a to b}
  x: {unit: 1, description: v over ideality times the thermal voltage}
  reverse: {unit: A, description: saturation current at ambient temperature}
equations:
  - a.i = i
  - b.i = -i
  - v = a.v - b.v
  - x = v/(ideality*8.617333262e-5 (V/K)*env.temperature)
  - reverse = saturation*exp((temperature_exponent*log(env.temperature/nominal_temperature)
      + band_gap/8.617333262e-5 (V/K)*(1/nominal_temperature - 1/env.temperature))/ideality)
  # Above 1 kA the curve goes on as its tangent, so that a trial value cannot overflow.
  - i = reverse*(exp(min(x, log(1 kA/reverse)))*(1 + max(x - log(1 kA/reverse), 0)) - 1) + leakage*v
checks:
  - {require: reverse > 1e-300 A, error: it is too cold for the law of the saturation current}
  - {require: i <= 1 kA, warn: 'the current is above 1 kA, where the law is only a straight line; add a resistance'}
  - require: abs(env.temperature - nominal_temperature) < 1 mK
      or v <= band_gap + temperature_exponent*8.617333262e-5 (V/K)*env.temperature
    warn: the forward voltage is above the band_gap, so it rises with temperature; state the band_gap of this material
