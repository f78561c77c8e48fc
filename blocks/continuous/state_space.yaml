description: >
  The linear system der(x) = A x + B u, y = C x + D u, with inputs u1, u2... and outputs y1, y2...
  A matrix is a list of rows, as in [[0, 1], [-4, -2]]. All is in SI, and an output takes whatever unit fits.
symbol: {text: [x′ = Ax + Bu, y = Cx + Du]}
parameters:
  A: {unit: any, description: states by states}
  B: {unit: any, description: states by inputs}
  C: {unit: any, description: outputs by states}
  D: {optional: true, unit: any, description: 'outputs by inputs, else zero'}
  initial: {optional: true, unit: any, description: 'the states at the start, else zero'}
inputs:
  u: {count: size(B(1))}
variables:
  x: {count: size(A), unit: 1, initial: if given(initial) then si(initial(index)) else 0}
outputs:
  y: {count: size(C)}
equations:
  - for i in 1..size(x): si(der(x(i))) = sum(si(A(i, j))*x(j) for j in 1..size(x))
      + sum(si(B(i, j))*si(u(j)) for j in 1..size(u))
  - for i in 1..size(y): si(y(i)) = sum(si(C(i, j))*x(j) for j in 1..size(x))
      + (if given(D) then sum(si(D(i, j))*si(u(j)) for j in 1..size(u)) else 0)
checks:
  - {require: sum(size(A(i)) != size(A) for i in 1..size(A)) == 0, error: A must be square}
  - require: size(B) == size(A) and sum(size(B(i)) != size(B(1)) for i in 1..size(B)) == 0
    error: B needs a row for each state, with an item for each input
  - require: sum(size(C(i)) != size(A) for i in 1..size(C)) == 0
    error: C needs a row for each output, with an item for each state, as in [[1, 0]]
  - require: not given(D) or (size(D) == size(C) and sum(size(D(i)) != size(B(1)) for i in 1..size(D)) == 0)
    error: D needs a row for each output, with an item for each input
  - {require: not given(initial) or size(initial) == size(A), error: initial needs an item for each state}
