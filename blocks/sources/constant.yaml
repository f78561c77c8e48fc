description: A fixed value.
parameters:
  value: {description: in any unit}
outputs:
  y: {from: value}
