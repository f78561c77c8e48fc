description: >
  Counts the ticks of a free-running clock during a number of cycles of its input, with no pause between counts.
  A steady period therefore reads as one of two neighbouring steps of 1/(cycles*clock). Until the first count ends,
  it shows the step nearest to the period at the start.
symbol: counter
parameters:
  clock: {unit: Hz, min: 1 Hz, description: frequency of the ticks}
  cycles: {value: 1, unit: 1, min: 1, description: of the input in one count}
inputs:
  u: {unit: Hz, description: frequency}
variables:
  phase: {unit: 1, initial: 0, nominal: 1, description: cycles since this count began}
  ticks: {unit: 1, initial: 'noevent(floor(clock*t))', description: the clock when it began}
  count: {unit: 1, initial: 'noevent(round(cycles*clock/max(u, 1 uHz)))', description: the latest whole count}
outputs:
  y: {unit: s, description: period}
equations:
  - der(phase) = u
  - y = count/(cycles*clock)
events:
  - when: phase > cycles
    then: [phase = 0, ticks = floor(clock*t), count = ticks - pre(ticks)]
checks:
  - {require: cycles == round(cycles), error: the cycles must be a whole number}
  - {require: u > 0, warn: 'the input has stopped, so the count is stale'}
