# expect: warns naming tap
title: A flow into a shut valve has no rest but through the leak
blocks:
  feed: {type: hydraulic_flow_source, flow: 1 mL/s}
  store: {type: compliance, compliance: 1 mL/kPa}
  tap: {type: hydraulic_valve, resistance: 1 kPa*s/mL, opening: 0}
  drain: {type: reservoir}
connections: [feed -- store -- tap -- drain]
outputs: {p: {from: store.a.p}}
simulation: {stop: 1, initial: steady}
