title: Electro-mechanical positioning system
description: >
  A motor drives a mass against viscous and dry friction, under a position and a speed controller. The model runs in
  closed loop from the reference position. The values of the mechanism are rough starts; the controller's are known.
source: Janot and others, the EMPS benchmark

parameters:
  mass:    {value: 60 kg, min: 1 kg}
  viscous: {value: 100 N*s/m, min: 0}
  dry:     {value: 10 N, min: 0}
  offset:  0 N
  drive:   35.15065188 N/V
  kp:      160.18 (1/s)
  kv:      243.45 V*s/m
  creep:   {value: 0.2 mm/s, description: the speed over which dry friction turns (assumed)}

inputs:
  reference: {unit: m}

variables:
  v: {unit: m/s}

outputs:
  position: {unit: m}
  voltage:  {unit: V}

equations:
  - der(position) = v
  - voltage = clamp(kv*(kp*(reference - position) - v), -10 V, 10 V)
  - mass*der(v) = drive*voltage - viscous*v - dry*tanh(v/creep) - offset

studies:
  estimate:
    type: fit
    free: [mass, viscous, dry, offset]
    simulation: {rtol: 1e-7}
