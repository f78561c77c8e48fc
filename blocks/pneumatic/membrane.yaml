description: A rubber membrane as a second-order lag, whose deflection grows with the logarithm of the load.
source: Kosek, "Choice of design parameters of pneumatic blood pressure sensor", eqs. 5 and 6, with the signs of eq. 6 mended.
symbol: membrane
parameters:
  time_constant: {value: 0.23 ms, unit: s, min: 0, description: one over the natural angular frequency}
  damping: {value: 0.2, unit: 1, min: 0, description: damping ratio}
  forward_travel: {value: 55 um, unit: m, description: deflection per decade of positive load}
  forward_pressure: {value: 100 Pa, unit: Pa, min: 0, description: the positive load at which it starts to stiffen}
  reverse_travel: {value: 11 um, unit: m, min: 1 pm, description: deflection per decade of negative load}
  reverse_pressure: {value: 1 Pa / 0.06, unit: Pa, min: 0, description: the negative load at which it starts to stiffen}
inputs:
  load: {unit: Pa, description: the pressure difference across it}
variables:
  static: {unit: m, description: the deflection that the load would hold}
  v: {unit: m/s, nominal: 'reverse_travel/max(time_constant, 1 ns)', description: velocity}
outputs:
  y: {unit: m, nominal: reverse_travel, description: deflection}
equations:
  - static = noevent(if load > 0 then forward_travel/log(10) else -reverse_travel/log(10))
      * log(1 + load*noevent(if load > 0 then 1/forward_pressure else -1/reverse_pressure))
  - der(y) = v
  - time_constant^2*der(v) + 2*damping*time_constant*v + y = static
