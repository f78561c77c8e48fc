description: >
  Turns a frequency into a voltage. With a width it follows the S-curve of a tuned circuit, which peaks that far to either
  side of the centre; without one it is linear.
symbol: {text: f → V}
parameters:
  centre: {unit: Hz, min: 0, description: the frequency that gives no voltage}
  slope: {unit: V/Hz, description: at the centre}
  width: {optional: true, unit: Hz, min: 1 uHz, description: from the centre to a peak}
inputs:
  u: {unit: Hz}
outputs:
  y: {unit: V}
equations:
  - y = slope*(u - centre)/(if given(width) then 1 + ((u - centre)/width)^2 else 1)
checks:
  - require: if given(width) then abs(u - centre) <= width else true
    warn: the frequency is beyond a peak of the curve, where the voltage falls again
