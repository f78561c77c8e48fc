description: >
  A Wheatstone bridge, excited from a to b. With no load, plus is above minus by the excitation times u for a full
  bridge, u/2 for a half bridge and u/(4 + 2*u) for a quarter bridge.
symbol: bridge
parameters:
  resistance: {unit: ohm, min: 0, description: of each arm at rest}
  kind: {value: full, choices: [full, half, quarter], description: 'four, two or one of the arms respond'}
inputs:
  u: {unit: 1, description: the relative change in the resistance of an arm}
ports: {a: electrical, b: electrical, plus: electrical, minus: electrical}
blocks:
  upper_plus: {type: variable_resistor, resistance: resistance*(if kind == quarter then 1 else 1 - u)}
  lower_plus: {type: variable_resistor, resistance: resistance*(1 + u)}
  upper_minus: {type: variable_resistor, resistance: resistance*(if kind == full then 1 + u else 1)}
  lower_minus: {type: variable_resistor, resistance: resistance*(if kind == full then 1 - u else 1)}
connections:
  - a -- upper_plus -- plus -- lower_plus -- b
  - a -- upper_minus -- minus -- lower_minus -- b
checks:
  - {require: resistance > 0, error: the resistance must be above zero}
