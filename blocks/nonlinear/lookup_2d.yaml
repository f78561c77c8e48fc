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
