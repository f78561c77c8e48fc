description: A fixed cylinder of gas at a, which pushes a massless piston at b outwards against the atmosphere.
symbol: piston
parameters:
  area: {unit: m^2, min: 0}
  volume: {unit: m^3, min: 0, description: of the gas when the piston is at position zero}
  kind: {value: isothermal, choices: [isothermal, adiabatic], description: for slow changes or for fast ones}
  initial: {optional: true, unit: Pa, description: 'pressure at the start, else it holds the gas that fills it at rest'}
ports: {a: pneumatic, b: translational}
blocks:
  gas: {type: elastic_chamber, volume: volume, compliance: 0, kind: kind, initial: initial, displaced: -area*b.x}
connections:
  - a -- gas
outputs:
  p: {from: a.p, unit: Pa, description: gauge pressure}
equations:
  - b.f = -area*p
checks:
  - {require: volume > 0, error: the volume must be above zero}
