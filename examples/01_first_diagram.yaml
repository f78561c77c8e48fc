# Try:  sensim run examples/01_first_diagram.yaml --plot first.svg
#       sensim run examples/01_first_diagram.yaml --set lag=5ms -o first.csv
title: A pressure step seen through a slow sensor

# Parameters can be changed from the command line. A number carries its unit, and units are checked.
parameters:
  lag: 20 ms

# Each block has a name of your choice, a type, and values. `sensim blocks first_order` explains a type.
blocks:
  pressure:  {type: step, time: 10 ms, final: 10 kPa}
  sensor:    {type: first_order, time_constant: lag, gain: 2 mV/kPa}
  amplifier: {type: gain, gain: 100}

# An arrow carries a signal from an output to an input.
connections:
  - pressure -> sensor -> amplifier

# The columns of the result, in the units that you want to read.
outputs:
  p: {from: pressure, unit: kPa}
  v: {from: amplifier, unit: V}

simulation: {stop: 0.2 s, interval: 1 ms}

# What the answer should be, and why. `sensim validate` runs these cases.
validation:
  step_response:
    source: a lag covers 1 - 1/e of a step in one time constant
    expect:
      - {of: v, at: 30 ms, value: 2 V*(1 - exp(-1)), tolerance: 0.01 %}
  faster_sensor:
    source: the same time is now four time constants
    set: {lag: 5 ms}
    expect:
      - {of: v, at: 30 ms, value: 2 V*(1 - exp(-4)), tolerance: 0.01 %}
