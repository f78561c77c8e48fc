description: A fixed value.
symbol: {text: $value}
parameters:
  value: {description: in any unit}
outputs:
  y: {from: value}
