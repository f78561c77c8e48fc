description: >
  Counts the cycles of its input during a gate time, with no pause between gates. A steady frequency therefore reads as
  one of two neighbouring steps of 1/gate. Until the first gate ends, it shows the step nearest to the frequency at the start.
symbol: counter
parameters:
  gate: {unit: s, min: 1 ns, description: how long one count takes}
inputs:
  u: {unit: Hz, description: frequency}
variables:
  count: {unit: 1, initial: 'noevent(round(u*gate))', description: the latest whole count}
  # Only the excess is integrated, so that the tolerance does not apply to millions of cycles.
  excess: {unit: 1, initial: 0, nominal: 1, description: cycles not yet counted beyond the pace of the latest count}
outputs:
  y: {unit: Hz, description: frequency}
equations:
  - der(excess) = u - y
  - y = count/gate
events:
  - every: gate
    offset: gate
    then:
      - count = pre(count) + floor(pre(excess))
      - excess = pre(excess) - floor(pre(excess))
checks:
  - require: u >= 0
    warn: the frequency is below zero, so it counts backwards
