description: >
  The controller kp + ki/s + kd*s/(time_constant*s + 1). While the output is at a limit, the excess is fed back to
  the integral, so that it does not wind up. The derivative term starts at zero.
symbol: {text: PID}
parameters:
  kp: {value: 1, unit: any, description: proportional gain}
  ki: {value: 0, unit: any, description: integral gain}
  kd: {value: 0, unit: any, description: derivative gain}
  time_constant:
    value: if kp == 0 then 0 else abs(si(kd)/si(kp))/10
    unit: s
    min: 0
    description: of the lag on the derivative; by default kd/kp/10
  min: {optional: true, description: lower limit of the output}
  max: {optional: true, description: upper limit of the output}
  tracking:
    value: if ki == 0 then 0 else abs(si(kp)/si(ki))
    unit: s
    min: 0
    description: the time constant with which the excess is fed back; by default kp/ki
  initial: {value: 0, description: the integral term at the start}
inputs:
  u: {description: the error}
variables:
  integral: {initial: initial, description: the integral term}
  x: {initial: if kd == 0 then 0 else u, description: the lagged error}
  demand: {description: the output before the limits}
blocks:
  limit: {type: saturation, min: min, max: max, u: demand}
outputs:
  y: {from: limit}
equations:
  - der(x) = if kd == 0 then 0 else (u - x)/time_constant
  - demand = kp*u + integral + kd*der(x)
  - der(integral) = ki*u + (if ki == 0 or tracking == 0 then 0 else (y - demand)/tracking)
checks:
  - {require: kd == 0 or time_constant > 0, error: the derivative term needs a time_constant above zero}
  - require: ki == 0 or tracking > 0 or not (given(min) or given(max))
    error: an integral term with limits needs a tracking time above zero
