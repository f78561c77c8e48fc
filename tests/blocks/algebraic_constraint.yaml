title: The constraint solves its loop, and the guess picks the root
blocks:
  root:   {type: algebraic_constraint, guess: 1}
  square: {type: function, kind: square}
  target: {type: ramp, slope: 1, initial: 2}
  error:  {type: sum, signs: +-}
  drop:   {type: algebraic_constraint, guess: 1 kPa, u: 2 V*tanh(drop/4 kPa) - 1 V}
connections:
  - root -> square -> error.in1
  - target -> error.in2
  - error -> root
simulation: {stop: 2 s}
validation:
  positive_root:
    source: y^2 = 2 + t, and the inverse of tanh
    expect:
      - {of: root, at: 1, value: sqrt(3), tolerance: 1e-8}
      - {of: drop, at: 1, value: 2 kPa*log(3), tolerance: 1e-6 %}
  negative_root:
    source: y^2 = 2 + t
    set: {root.guess: -1}
    expect:
      - {of: root, at: 2, value: -2, tolerance: 1e-8}
