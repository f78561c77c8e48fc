description: A gate on its inputs in1, in2 and so on, each true while above zero. It gives one or zero.
symbol: {text: $kind}
parameters:
  kind:
    choices: [all, any, none, not_all, odd]
    description: AND, OR, NOR (with one input, NOT), NAND and XOR
  inputs: {value: 2, unit: 1, min: 1, description: how many}
inputs:
  in: {count: inputs}
variables:
  high: {description: how many inputs are true}
outputs:
  y: {}
equations:
  - high = sum(in(i) > 0 for i in 1..inputs)
  - y = if kind == all then high == inputs else if kind == any then high > 0 else if kind == none then high == 0
      else if kind == not_all then high < inputs else mod(high, 2)
