description: A switch with hysteresis. It goes on as its input rises to max, and off as it falls to min.
symbol: relay
parameters:
  min: {value: -max, description: where it goes off}
  max: {description: where it goes on}
  low: {value: 0, description: the output while off}
  high: {value: 1, description: the output while on}
  initial: {value: off, choices: [off, on], description: its state if the input starts between min and max}
inputs:
  u: {}
variables:
  state: {initial: if u >= max then 1 else if u <= min then 0 else initial == on, description: one while on}
outputs:
  y: {}
equations:
  - y = if state > 0.5 then high else low
events:
  - {when: u >= max, then: [state = 1]}
  - {when: u <= min, then: [state = 0]}
checks:
  - {require: min < max, error: min must be below max; without hysteresis use a comparison}
