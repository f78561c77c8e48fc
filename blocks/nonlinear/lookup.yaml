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
checks:
  # A table that ends level is meant to be read beyond its end. The margin leaves room for the solver's error.
  - require: kind == hold or size(points) < 2 or size(values) != size(points) or values(1) == values(2)
      or u >= min(points) - 1e-4*(max(points) - min(points))
    warn: the input is below the table, whose first value is held; if that is meant, start it with a level piece
  - require: kind == hold or size(points) < 2 or size(values) != size(points)
      or values(size(values)) == values(size(values) - 1) or u <= max(points) + 1e-4*(max(points) - min(points))
    warn: the input is above the table, whose last value is held; if that is meant, end it with a level piece
