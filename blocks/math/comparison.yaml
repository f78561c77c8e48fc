description: One while its input compares with the threshold as chosen, else zero.
symbol: {text: $kind}
parameters:
  kind:
    value: above
    choices: [above, at_least, below, at_most, equal, unequal]
    description: the last two are for signals that move in steps
inputs:
  u: {}
  threshold: {default: 0}
outputs:
  y: {}
equations:
  - y = if kind == above then u > threshold else if kind == at_least then u >= threshold
      else if kind == below then u < threshold else if kind == at_most then u <= threshold
      else if kind == equal then u == threshold else u != threshold
