description: An open vessel of liquid, at zero gauge pressure.
ports: {a: hydraulic}
equations:
  - a.p = 0
