description: Moves a point, whatever the force. A mass or a damper on it needs a smooth motion.
symbol: {shape: force, text: x}
inputs:
  position: {unit: m}
ports: {a: translational}
equations:
  - a.x = position
