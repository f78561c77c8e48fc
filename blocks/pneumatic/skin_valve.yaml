description: >
  Skin that the pressure beneath it holds against an opening in a pad. Gas at a lifts it, as a mass on a spring and a
  damper, and escapes to b through a slit, without loss of heat. Beyond a critical area of the slit the skin loses
  its damping, so that it can whistle against a volume at a. The skin's dynamics and all the defaults are assumed.
source: The slit's flow and its critical area are from Antsiperov and Mansurov, "Pneumatic sensor for continuous noninvasive measurement of arterial pressure".
symbol: {shape: valve, show: [area, critical]}
parameters:
  area: {value: 1 mm^2, unit: m^2, min: 1 um^2, description: of the opening}
  width: {value: 0.1 mm, unit: m, min: 1 nm, description: of the slit; its height is the lift}
  mass: {value: 0.5 mg, unit: kg, min: 1e-15 kg, description: of the tissue that moves}
  stiffness: {value: 15 N/m, unit: N/m, min: 0, description: of the tissue}
  damping: {value: 0.02 N*s/m, unit: N*s/m, min: 0, description: in steady flow}
  seat: {value: 10 kN/m, unit: N/m, min: 0, description: the further stiffness of skin that lies on the pad}
  critical: {optional: true, unit: m^2, min: 1e-6 um^2, description: 'the largest slit with steady flow, else there is no limit'}
  kind: {value: isothermal, choices: [isothermal, adiabatic], description: 'of the gas at a, as for a chamber'}
  temperature: {value: env.temperature, unit: K, min: 1 K, description: of that gas when it is at ambient pressure}
inputs:
  pressure: {unit: Pa, description: gauge pressure beneath the skin}
ports: {a: pneumatic, b: pneumatic}
variables:
  lift: {unit: m, nominal: 10 um, description: of the skin from the pad}
  v: {unit: m/s, nominal: 10 mm/s, description: its speed}
  slit: {unit: m^2, description: the area through which gas escapes}
  unsteady: {unit: 1, description: goes from 0 to 1 within 1 % beyond the critical area}
  pressed: {unit: N, description: the elastic force of the seat}
  upstream: {unit: K, description: temperature of the gas at a}
  q: {unit: kg/s, description: mass flow through the slit}
blocks:
  gap: {type: valve, diameter: sqrt(4/pi*area), opening: slit/area, leakage: 1e-15, temperature: upstream}
  swept: {type: flow_source, flow: -(a.p + env.pressure)/(env.gas_constant*upstream)*area*v}
connections:
  - a -- swept -- gap -- b
equations:
  - q = gap.q
  - upstream = temperature*(if kind == adiabatic then (1 + a.p/env.pressure)^(1 - 1/env.heat_capacity_ratio) else 1)
  - slit = width*max(lift, 0)
  - unsteady = if given(critical) then clamp(100*(slit/critical - 1), 0, 1) else 0
  - pressed = seat*max(-lift, 0)
  - der(lift) = v
  # The seat is critically damped, but never pulls.
  - mass*der(v) + damping*(1 - unsteady)*v + stiffness*lift
      = area*(a.p - pressure) + pressed - clamp(2*sqrt(seat*mass)*v, -pressed, pressed)
checks:
  - {require: unsteady <= 0, warn: 'the slit is wider than the critical area, so the flow is unsteady'}
