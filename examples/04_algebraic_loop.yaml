# Try:  sensim check examples/04_algebraic_loop.yaml   (it lists the loop)
title: Feedback straightens an amplifier

# Nothing in this loop stores anything, so the output depends on itself at the same instant.
# It is solved as an equation, and needs no delay or lag to break it.
parameters:
  feedback: 0.1

blocks:
  input:     {type: ramp, slope: 1 V/s}
  error:     {type: sum, signs: +-}
  amplifier: {type: expression, value: 10 V*tanh(error/0.1 V)}   # a gain of 100 that bends towards 10 V
  divider:   {type: gain, gain: feedback}

connections:
  - input -> error.in1
  - amplifier -> divider -> error.in2

outputs:
  u: {from: input, unit: V}
  y: {from: amplifier, unit: V}

simulation: {stop: 1.5 s, interval: 10 ms}

validation:
  closed_loop:
    source: solved for the input, u = 0.1 y + 0.1 V atanh(y/10 V)
    expect:
      - {of: y, at: 0.5 + 0.05*log(3), value: 5 V, tolerance: 1 uV}
      - {of: y, at: 0.9 + 0.05*log(19), value: 9 V, tolerance: 1 uV}
  open_loop:
    source: the amplifier alone
    set: {feedback: 0}
    expect:
      - {of: y, at: 0.1 s, value: 10 V*tanh(1), tolerance: 1 uV}
