description: Reads the voltage across it, and draws no current.
symbol: voltmeter
ports: {a: electrical, b: electrical}
outputs:
  y: {from: a.v - b.v, unit: V, description: of a over b}
equations:
  - a.i = 0
  - b.i = 0
