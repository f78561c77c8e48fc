title: Arithmetic, with units and without
blocks:
  p:       {type: ramp, slope: 2 kPa/s, initial: -1 kPa}
  area:    {type: constant, value: 4 cm^2}
  level:   {type: constant, value: 1 kPa}
  sensor:  {type: gain, gain: 5 mV/kPa}
  total:   {type: sum, signs: +-+}
  negated: {type: sum, signs: '-'}
  force:   {type: product}
  ratio:   {type: product, powers: [1, -1]}
  least:   {type: minimum, inputs: 3}
  most:    {type: maximum}
  free:    {type: expression, value: sensor*cos(pi*p/level) + 1 mV}
  square:  {type: function, kind: square, u: p}
  root:    {type: function, kind: sqrt, u: square}
  x:       {type: constant, value: 0.6}
  f:       {type: function, kind: abs, u: x}
connections:
  - p -> sensor
  - p -> total.in1
  - level -> total.in2
  - p -> total.in3
  - p -> negated
  - p -> force.in1
  - area -> force.in2
  - p -> ratio.in1
  - level -> ratio.in2
  - p -> least.in1
  - level -> least.in2
  - negated -> least.in3
  - p -> most.in1
  - level -> most.in2
simulation: {stop: 2 s}
validation:
  arithmetic:
    source: p is -1 kPa at 0 s and 3 kPa at 2 s
    expect:
      - {of: sensor, at: 2, value: 15 mV, tolerance: 1e-9 %}
      - {of: total, at: 2, value: 5 kPa, tolerance: 1e-9 %}
      - {of: force, at: 2, value: 1.2 N, tolerance: 1e-9 %}
      - {of: ratio, at: 2, value: 3, tolerance: 1e-9 %}
      - {of: least, at: 0, value: -1 kPa, tolerance: 1e-9 %}
      - {of: least, at: 2, value: -3 kPa, tolerance: 1e-9 %}
      - {of: most, at: 0, value: 1 kPa, tolerance: 1e-9 %}
      - {of: most, at: 2, value: 3 kPa, tolerance: 1e-9 %}
      - {of: free, at: 2, value: -14 mV, tolerance: 1e-9 %}
      - {of: root, at: 0, value: 1 kPa, tolerance: 1e-9 %}
  abs:
    source: Python's math module
    set: {f.kind: abs, x.value: -0.6}
    expect: [{of: f, at: 0, value: 0.6, tolerance: 1e-12}]
  sign:
    source: Python's math module
    set: {f.kind: sign, x.value: -0.6}
    expect: [{of: f, at: 0, value: -1, tolerance: 1e-12}]
  square:
    source: Python's math module
    set: {f.kind: square, x.value: -0.6}
    expect: [{of: f, at: 0, value: 0.36, tolerance: 1e-12}]
  sqrt:
    source: Python's math module
    set: {f.kind: sqrt, x.value: 0.36}
    expect: [{of: f, at: 0, value: 0.6, tolerance: 1e-12}]
  reciprocal:
    source: Python's math module
    set: {f.kind: reciprocal, x.value: -0.5}
    expect: [{of: f, at: 0, value: -2, tolerance: 1e-12}]
  exp:
    source: Python's math module
    set: {f.kind: exp, x.value: 0.6}
    expect: [{of: f, at: 0, value: 1.822118800391, tolerance: 1e-12}]
  log:
    source: Python's math module
    set: {f.kind: log, x.value: 0.6}
    expect: [{of: f, at: 0, value: -0.510825623766, tolerance: 1e-12}]
  log10:
    source: Python's math module
    set: {f.kind: log10, x.value: 0.6}
    expect: [{of: f, at: 0, value: -0.2218487496164, tolerance: 1e-12}]
  sin:
    source: Python's math module
    set: {f.kind: sin, x.value: 0.6}
    expect: [{of: f, at: 0, value: 0.564642473395, tolerance: 1e-12}]
  cos:
    source: Python's math module
    set: {f.kind: cos, x.value: 0.6}
    expect: [{of: f, at: 0, value: 0.8253356149097, tolerance: 1e-12}]
  tan:
    source: Python's math module
    set: {f.kind: tan, x.value: 0.6}
    expect: [{of: f, at: 0, value: 0.6841368083417, tolerance: 1e-12}]
  asin:
    source: Python's math module
    set: {f.kind: asin, x.value: 0.6}
    expect: [{of: f, at: 0, value: 0.6435011087933, tolerance: 1e-12}]
  acos:
    source: Python's math module
    set: {f.kind: acos, x.value: 0.6}
    expect: [{of: f, at: 0, value: 0.9272952180016, tolerance: 1e-12}]
  atan:
    source: Python's math module
    set: {f.kind: atan, x.value: 0.6}
    expect: [{of: f, at: 0, value: 0.5404195002706, tolerance: 1e-12}]
  tanh:
    source: Python's math module
    set: {f.kind: tanh, x.value: 0.6}
    expect: [{of: f, at: 0, value: 0.537049566998, tolerance: 1e-12}]
  floor:
    source: Python's math module
    set: {f.kind: floor, x.value: -0.4}
    expect: [{of: f, at: 0, value: -1, tolerance: 1e-12}]
  ceil:
    source: Python's math module
    set: {f.kind: ceil, x.value: 0.4}
    expect: [{of: f, at: 0, value: 1, tolerance: 1e-12}]
  round:
    source: Python's math module
    set: {f.kind: round, x.value: 1.6}
    expect: [{of: f, at: 0, value: 2, tolerance: 1e-12}]
