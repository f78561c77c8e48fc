description: >
  A light-emitting diode from its anode a to its cathode b. It conducts above its forward voltage, and its light is in
  proportion to that current. A wire carries only the power: give the wavelength and the width to the blocks that the light
  meets, as in wavelengths [red.wavelength, infrared.wavelength].
symbol: led
parameters:
  wavelength: {unit: nm, min: 1 nm, description: at the peak of its spectrum}
  width: {value: 0 nm, unit: nm, min: 0, description: of its spectrum at half its height}
  efficiency: {value: 0.05 W/A, unit: W/A, min: 0, description: light for each ampere (assumed)}
  forward: {value: 1239.84 nm*1 V/wavelength, unit: V, min: 0, description: "where it begins to conduct; by default a photon's energy"}
  resistance: {value: 5 ohm, unit: ohm, min: 1e-6 ohm, description: while it conducts (assumed)}
  leakage: {value: 1e-12 S, unit: S, min: 1e-15 S, description: conductance while it does not}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, description: of a over b}
  i: {unit: A, description: from a to b}
outputs:
  y: {unit: W, description: the light}
equations:
  - a.i = i
  - b.i = -i
  - v = a.v - b.v
  - v = min(i/leakage, forward + resistance*i)
  - y = efficiency*max(i - leakage*forward, 0)
