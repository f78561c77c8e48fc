description: Follows a table of values against time, and holds the first and the last beyond its ends.
symbol: samples
parameters:
  times: {unit: s, description: rising; repeat one for a jump}
  values: {description: one for each time}
  kind: {value: linear, choices: [linear, hold], description: what happens between the times}
  period: {optional: true, unit: s, min: 0, description: the part from zero to this time repeats}
variables:
  time: {unit: s, description: where the table is read}
outputs:
  y: {}
equations:
  - time = if given(period) then mod(t, period) else t
  - y = if kind == linear then lookup(times, values, time) else stairs(times, values, time)
checks:
  - {require: not given(period) or period > 0, error: the period must be above zero}
