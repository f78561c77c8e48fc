# expect: warns naming tube vacuum
title: A long hose is pumped below absolute zero
blocks:
  suction: {type: flow_source, flow: -5 mg/s}
  tube: {type: hose, diameter: 4 mm, length: 1 m, segments: 2}
  gauge: {type: pressure_probe}
connections: [suction -- tube -- gauge]
outputs: {p: {from: gauge, unit: kPa}}
simulation: {stop: 3.015}
