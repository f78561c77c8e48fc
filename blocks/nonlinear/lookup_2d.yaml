description: Interpolates a table linearly in two inputs, and holds its edges beyond them.
symbol: curves
parameters:
  rows: {description: the points of in1; rising}
  columns: {description: the points of in2; rising}
  values: {description: 'a list of rows, as in [[1, 2], [3, 4]]'}
inputs:
  in1: {}
  in2: {}
outputs:
  y: {}
equations:
  - y = lookup(rows, [lookup(columns, values(i), in2) for i in 1..size(values)], in1)
checks:
  - require: size(values) == size(rows) and sum(size(values(i)) != size(columns) for i in 1..size(values)) == 0
    error: the values need a list for each of the rows, with an item for each of the columns
  # The margin leaves room for the solver's error.
  - require: size(rows) < 2 or abs(in1 - clamp(in1, min(rows), max(rows))) <= 1e-4*(max(rows) - min(rows))
    warn: in1 is beyond the rows, so the edge of the table is held; if that is meant, limit it first
  - require: size(columns) < 2
      or abs(in2 - clamp(in2, min(columns), max(columns))) <= 1e-4*(max(columns) - min(columns))
    warn: in2 is beyond the columns, so the edge of the table is held; if that is meant, limit it first
