description: Reads the force through it, and does not stretch.
symbol: {shape: voltmeter, text: F}
ports: {a: translational, b: translational}
outputs:
  y: {from: b.f, unit: N, description: tension}
equations:
  - a.x = b.x
  - a.f + b.f = 0
