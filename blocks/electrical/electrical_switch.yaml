description: A contact that is closed while its control is above zero.
symbol: switch
parameters:
  closed: {value: 1 mohm, unit: ohm, min: 0, description: resistance when closed (assumed)}
  open: {value: 1 Gohm, unit: ohm, min: closed, description: resistance when open (assumed)}
inputs:
  control: {}
ports: {a: electrical, b: electrical}
variables:
  v: {unit: V, description: of a over b}
  i: {unit: A, description: from a to b}
equations:
  - a.i = i
  - b.i = -i
  - v = a.v - b.v
  - v = (if control > 0 then closed else open)*i
