description: An open vessel of liquid, at zero gauge pressure.
symbol: reservoir
ports: {a: hydraulic}
equations:
  - a.p = 0
