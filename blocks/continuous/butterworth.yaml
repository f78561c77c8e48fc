description: An analogue Butterworth filter, made of second-order sections. For a band, put two in a row.
symbol: $kind
parameters:
  kind: {value: low_pass, choices: [low_pass, high_pass]}
  cutoff: {unit: Hz, min: 0, description: where the gain is 1/sqrt(2)}
  order: {value: 2, unit: 1, min: 1, max: 40}
  initial: {value: 0, description: the input to which it has settled at the start}
inputs:
  u: {}
variables:
  x: {count: ceil(order/2) + 1, description: 'the input, then the output of each section'}
  low: {count: ceil(order/2), initial: if kind == low_pass or index == 1 then initial else 0}
  band: {count: floor(order/2), initial: 0}
  high: {count: ceil(order/2)}
outputs:
  y: {from: x(size(x))}
equations:
  - x(1) = u
  - for i in 1..size(band): der(band(i)) = 2*pi*cutoff*high(i)
  - for i in 1..size(low):
      - high(i) = x(i) - low(i) - (if i <= size(band) then 2*sin((i - 0.5)*pi/order)*band(i) else 0)
      - der(low(i)) = 2*pi*cutoff*(if i <= size(band) then band(i) else high(i))
      - x(i + 1) = if kind == low_pass then low(i) else high(i)
checks:
  - {require: order == round(order), error: the order must be a whole number}
