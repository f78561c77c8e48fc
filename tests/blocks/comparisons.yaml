title: Comparisons, gates and the switch change at the right instants
blocks:
  wave:   {type: sine, amplitude: 2 kPa, frequency: 1 Hz}
  high:   {type: comparison, threshold: 1 kPa}
  duty:   {type: integrator}
  stairs: {type: table, times: [0, 1, 2], values: [1, 2, 3], kind: hold}
  test:   {type: comparison, threshold: 2, u: stairs}
  slow:   {type: pulse_train, period: 4 s, start: 2 s}
  fast:   {type: pulse_train, period: 2 s, start: 1 s, high: 5 V}
  gate:   {type: logic, kind: all}
  invert: {type: logic, kind: none, inputs: 1}
  select: {type: switch, in1: wave, in2: -wave, control: wave}
  area:   {type: integrator}
connections:
  - wave -> high -> duty
  - slow -> gate.in1
  - fast -> gate.in2
  - fast -> invert
  - select -> area
simulation: {stop: 3 s, rtol: 1e-9}
validation:
  crossings:
    source: a sine is above half its amplitude for a third of the time, and its size has the mean 2/pi
    expect:
      - {of: duty, at: 3, value: 1, tolerance: 1e-7}
      - {of: area, at: 3, value: 12 kPa*s/pi, tolerance: 1e-5 %}
      - {of: invert, at: 0.5, value: 1, tolerance: 0}
      - {of: invert, at: 1.5, value: 0, tolerance: 0}
  above:
    source: 1, 2 and 3 against 2
    set: {test.kind: above}
    expect:
      - {of: test, at: 0, value: 0, tolerance: 0}
      - {of: test, at: 1, value: 0, tolerance: 0}
      - {of: test, at: 2, value: 1, tolerance: 0}
  at_least:
    source: 1, 2 and 3 against 2
    set: {test.kind: at_least}
    expect:
      - {of: test, at: 0, value: 0, tolerance: 0}
      - {of: test, at: 1, value: 1, tolerance: 0}
      - {of: test, at: 2, value: 1, tolerance: 0}
  below:
    source: 1, 2 and 3 against 2
    set: {test.kind: below}
    expect:
      - {of: test, at: 0, value: 1, tolerance: 0}
      - {of: test, at: 1, value: 0, tolerance: 0}
      - {of: test, at: 2, value: 0, tolerance: 0}
  at_most:
    source: 1, 2 and 3 against 2
    set: {test.kind: at_most}
    expect:
      - {of: test, at: 0, value: 1, tolerance: 0}
      - {of: test, at: 1, value: 1, tolerance: 0}
      - {of: test, at: 2, value: 0, tolerance: 0}
  equal:
    source: 1, 2 and 3 against 2
    set: {test.kind: equal}
    expect:
      - {of: test, at: 0, value: 0, tolerance: 0}
      - {of: test, at: 1, value: 1, tolerance: 0}
      - {of: test, at: 2, value: 0, tolerance: 0}
  unequal:
    source: 1, 2 and 3 against 2
    set: {test.kind: unequal}
    expect:
      - {of: test, at: 0, value: 1, tolerance: 0}
      - {of: test, at: 1, value: 0, tolerance: 0}
      - {of: test, at: 2, value: 1, tolerance: 0}
  all:
    source: the truth table
    set: {gate.kind: all}
    expect:
      - {of: gate, at: 0, value: 0, tolerance: 0}
      - {of: gate, at: 1, value: 0, tolerance: 0}
      - {of: gate, at: 2, value: 0, tolerance: 0}
      - {of: gate, at: 3, value: 1, tolerance: 0}
  any:
    source: the truth table
    set: {gate.kind: any}
    expect:
      - {of: gate, at: 0, value: 0, tolerance: 0}
      - {of: gate, at: 1, value: 1, tolerance: 0}
      - {of: gate, at: 2, value: 1, tolerance: 0}
      - {of: gate, at: 3, value: 1, tolerance: 0}
  none:
    source: the truth table
    set: {gate.kind: none}
    expect:
      - {of: gate, at: 0, value: 1, tolerance: 0}
      - {of: gate, at: 1, value: 0, tolerance: 0}
      - {of: gate, at: 2, value: 0, tolerance: 0}
      - {of: gate, at: 3, value: 0, tolerance: 0}
  not_all:
    source: the truth table
    set: {gate.kind: not_all}
    expect:
      - {of: gate, at: 0, value: 1, tolerance: 0}
      - {of: gate, at: 1, value: 1, tolerance: 0}
      - {of: gate, at: 2, value: 1, tolerance: 0}
      - {of: gate, at: 3, value: 0, tolerance: 0}
  odd:
    source: the truth table
    set: {gate.kind: odd}
    expect:
      - {of: gate, at: 0, value: 0, tolerance: 0}
      - {of: gate, at: 1, value: 1, tolerance: 0}
      - {of: gate, at: 2, value: 1, tolerance: 0}
      - {of: gate, at: 3, value: 0, tolerance: 0}
