description: The open air, at zero gauge pressure.
ports: {a: pneumatic}
equations:
  - a.p = 0
