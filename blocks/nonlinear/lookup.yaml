description: Reads a table at its input, and holds the first and the last value beyond its ends.
symbol: curve
parameters:
  points: {description: of the input; rising; repeat one for a jump}
  values: {description: one for each point}
  kind: {value: linear, choices: [linear, hold], description: what happens between the points}
inputs:
  u: {}
outputs:
  y: {}
equations:
  - y = if kind == linear then lookup(points, values, u) else stairs(points, values, u)
