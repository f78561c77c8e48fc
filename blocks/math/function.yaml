description: A common function of one signal. Angles are in radians, and log is the natural logarithm.
symbol: {text: $kind}
parameters:
  kind:
    choices: [abs, sign, square, sqrt, reciprocal, exp, log, log10, sin, cos, tan, asin, acos, atan, tanh,
              floor, ceil, round]
inputs:
  u: {description: a plain number for exp and those after it}
outputs:
  y: {}
equations:
  - y = if kind == abs then abs(u) else if kind == sign then sign(u)
      else if kind == square then u^2 else if kind == sqrt then sqrt(u) else if kind == reciprocal then 1/u
      else if kind == exp then exp(u) else if kind == log then log(u) else if kind == log10 then log10(u)
      else if kind == sin then sin(u) else if kind == cos then cos(u) else if kind == tan then tan(u)
      else if kind == asin then asin(u) else if kind == acos then acos(u) else if kind == atan then atan(u)
      else if kind == tanh then tanh(u)
      else if kind == floor then floor(u) else if kind == ceil then ceil(u) else round(u)
