# Try:  sensim check examples/02_own_block.yaml --equations
title: A thermistor, written as equations

# A type is written as the library's blocks are, and needs no compiler.
types:
  thermistor:
    description: A bead that warms to its surroundings, and whose resistance falls as it does.
    parameters:
      nominal: {unit: ohm, min: 0, description: resistance at 25 degC}   # no value, so the user must give one
      beta: {value: 3950 K, unit: K}
      time_constant: {value: 2 s, unit: s, min: 0}
    inputs:
      surroundings: {unit: K}
    variables:
      bead: {unit: K, initial: 25 degC}
    outputs:
      resistance: {unit: ohm}
    # These are equations, not assignments: write them in any order, and either way round.
    equations:
      - time_constant*der(bead) = surroundings - bead
      - resistance = nominal*exp(beta/bead - beta/25 degC)

blocks:
  skin:  {type: constant, value: 37 degC}
  probe: {type: thermistor, nominal: 10 kohm}

connections:
  - skin -> probe

outputs:
  temperature: {from: probe.bead, unit: degC}   # a path reads any variable inside a block
  resistance: {from: probe, unit: kohm}

simulation: {stop: 30 s, interval: 0.1 s}

validation:
  warms_up:
    source: an exponential from 25 to 37 degC, and the beta law at its end
    expect:
      - {of: temperature, at: 2 s, value: 37 degC - 12 K*exp(-1), tolerance: 0.005 K}
      - {of: resistance, at: 30 s, value: 10 kohm*exp(3950/310.15 - 3950/298.15), tolerance: 0.01 %}
