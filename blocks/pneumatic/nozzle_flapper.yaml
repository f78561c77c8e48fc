description: >
  Gas escaping between a nozzle and a flapper. The discharge coefficient is
  (alpha_slope*r + alpha_offset)*Re^(exponent_offset - exponent_slope*r), where r is the gap over the diameter.
  It seals when the gap closes, and holds its greatest flow where the gap is too wide for the correlation.
  It is for the low pressures of a sensor, and does not choke. For an air gauge use a valve, opened by 4*gap/diameter.
source: Kosek, "Choice of design parameters of pneumatic blood pressure sensor", eqs. 3 and 4, solved for the flow.
symbol: {shape: nozzle_flapper, show: [diameter, offset]}
parameters:
  diameter: {unit: m, min: 0, description: bore of the nozzle}
  offset: {unit: m, description: the gap when the flapper is at rest}
  alpha_slope: {value: 1.75, unit: 1, min: 0}
  alpha_offset: {value: 0.044, unit: 1, min: 0}
  exponent_offset: {value: 0.38, unit: 1, max: 0.9}
  exponent_slope: {value: 1.66, unit: 1, min: 0}
  widest: {value: 0.15, unit: 1, min: 0, description: the largest r for which the correlation is trusted (assumed)}
  hold_peak: {value: true, description: 'false lets the flow fall beyond its peak, as the printed correlation does'}
  smoothing: {value: 0.1 Pa, unit: Pa, min: 1e-9 Pa, description: below this drop the flow is proportional to it}
inputs:
  displacement: {unit: m, description: of the flapper towards the nozzle}
ports: {a: pneumatic, b: pneumatic}
variables:
  q: {unit: kg/s, description: mass flow from a to b}
  gap: {unit: m}
  drop: {unit: Pa, description: the size of the pressure drop}
  jet: {unit: 1, description: the Reynolds number of a jet without losses where r is 1}
  fall: {unit: 1, description: how fast the falling exponent lowers the log of the flow}
  peak: {unit: 1, description: the r at which the flow stops rising}
  r: {unit: 1}
  exponent: {unit: 1}
  ideal: {unit: 1, description: Re^(1 - exponent)}
equations:
  - a.q = q
  - b.q = -q
  - gap = max(offset - displacement, 0)
  - drop = sqrt((a.p - b.p)^2 + smoothing^2)
  - jet = 2*diameter/env.viscosity*sqrt(2/(env.gas_constant*env.temperature)*(max(a.p, b.p) + env.pressure)*drop)
  - fall = max(1.03*exponent_slope/(1 - exponent_offset + exponent_slope*widest)
      * log((alpha_slope*widest + alpha_offset)*widest*jet), 1)
  - peak = 2*alpha_offset/(fall*alpha_offset - 2*alpha_slope + sqrt((fall*alpha_offset)^2 + 4*alpha_slope^2))
  - r = if hold_peak then min(gap/diameter, widest, peak) else gap/diameter
  - exponent = exponent_offset - exponent_slope*r
  - ideal = (alpha_slope*r + alpha_offset)*r*jet
  # The law as printed is implicit in Re and also has the root q = 0; this form picks the flowing one.
  - q = pi/2*diameter*env.viscosity*(a.p - b.p)/drop*ideal*(ideal + 1e-30)^(exponent/(1 - exponent))
checks:
  - {require: gap <= widest*diameter, warn: the gap is too wide for the nozzle's correlation}
  # The bound is assumed: it is just above the paper's nozzle of 0.7 mm at 60 kPa.
  - require: jet < 4e4
    warn: the nozzle is too large or its pressure too high for the correlation, which may pass more than a nozzle without losses
  - require: drop <= (1 - (2/(env.heat_capacity_ratio + 1))^(1/(1 - 1/env.heat_capacity_ratio)))*(max(a.p, b.p) + env.pressure)
    warn: the pressure drop would choke a real nozzle, and the correlation does not choke; use a valve
