description: >
  An operational amplifier that draws no current and drives its output against ground, within its rails.
  Without a bandwidth it cannot run away, so it warns if its feedback is positive while it is between the rails.
symbol: amplifier
parameters:
  gain: {value: 1e6, unit: 1, min: 1, description: open loop (assumed)}
  bandwidth: {optional: true, unit: Hz, min: 0, description: gain-bandwidth product; positive feedback needs one}
  min: {optional: true, unit: V, description: lower rail}
  max: {optional: true, unit: V, description: upper rail}
ports: {plus: electrical, minus: electrical, out: electrical}
variables:
  x: {unit: V, description: the output before the rails}
blocks:
  rails: {type: saturation, min: min, max: max, u: x}
outputs:
  v: {from: rails, unit: V, description: of the output}
equations:
  - plus.i = 0
  - minus.i = 0
  - out.v = v
  # Feeding back x - v keeps x near a rail, so that it recovers at once.
  - plus.v - minus.v = v/gain + (x - v) + (if given(bandwidth) then der(x)/(2*pi*bandwidth) else 0)
