description: The open air, at zero gauge pressure.
symbol: vent
ports: {a: pneumatic}
equations:
  - a.p = 0
