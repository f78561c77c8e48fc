title: Robertson kinetics (Test Set for IVP Solvers, ROBER)
variables:
  a: {initial: 1, nominal: 1e-8}
  b: {initial: 0, nominal: 1e-13}
  c: {initial: 0, nominal: 1}
equations:
  - der(a) = 1e4*b*c - 0.04*a
  - der(b) = -der(a) - der(c)
  - der(c) = 3e7*b^2
simulation: {stop: 1e11}
