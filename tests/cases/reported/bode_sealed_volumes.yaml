# command: bode --from push --to p
# expect: gain(1e-7) = 182.6483 +- 0.001
# Both volumes rest at 92.45805 kPa, and the slow gain is 1.4 (p + p0)/(200 mL).
title: The response of a sealed system is taken where it holds its gas
inputs: {push: {unit: m^3, default: 0}}
blocks:
  full: {type: chamber, volume: 100 mL, kind: adiabatic, initial: 200 kPa}
  empty: {type: elastic_chamber, volume: 100 mL, compliance: 0, kind: adiabatic, displaced: push}
  seep: {type: leak, conductance: 1e-9 kg/s/Pa}
connections: [full -- seep -- empty]
outputs: {p: {from: full.p}}
