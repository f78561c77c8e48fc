description: >
  The transfer function gain*(s - z1)*(s - z2).../((s - p1)*(s - p2)...), starting at rest.
  A complex pair is one item [real part, imaginary part], as in [-1 rad/s, [-2 rad/s, 5 rad/s]].
symbol: {text: K Π(s − z), over: Π(s − p)}
parameters:
  zeros: {value: [], unit: rad/s}
  poles: {unit: rad/s}
  gain: {value: 1, unit: any, description: its unit is that of the output over the input; the powers of s are in rad/s}
inputs:
  u: {}
blocks:
  ratio: {type: transfer_function, numerator: polynomial(zeros), denominator: polynomial(poles), u: si(u)}
outputs:
  y: {}
equations:
  - y = gain*unit_of(u)*si(ratio)
checks:
  - {require: size(polynomial(zeros)) <= size(polynomial(poles)), error: there are more zeros than poles; add a fast pole}
