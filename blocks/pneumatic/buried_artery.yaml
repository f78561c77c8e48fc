description: >
  The pressure under a pad, to one side of a flattened artery. The artery loads an elastic half-space along a strip,
  and the stress is scaled so that all of its pressure arrives straight above it. The scaling and the defaults are assumed.
source: The normal stress under a strip load, which is the integral of Flamant's solution for a line.
symbol: {show: [offset]}
parameters:
  width: {value: 2.5 mm, unit: m, min: 1 um, description: of the flattened artery}
  depth: {value: 2 mm, unit: m, min: 1 um, description: of the tissue over it}
inputs:
  pressure: {unit: Pa, description: in the artery}
  offset: {unit: m, default: 0, description: sideways from the middle of the artery}
  contact: {unit: Pa, default: 60 mmHg, description: the pressure of the pad on the skin far from the artery}
variables:
  near: {unit: rad, description: the direction of one edge of the artery}
  far: {unit: rad, description: that of the other}
  half: {unit: rad, description: either of them from straight above}
  share: {unit: 1, description: of the pulse that arrives}
outputs:
  y: {unit: Pa, description: pressure beneath the skin}
equations:
  - near = atan((offset - width/2)/depth)
  - far = atan((offset + width/2)/depth)
  - half = atan(width/2/depth)
  - share = (far - near + sin(far - near)*cos(far + near))/(2*half + sin(2*half))
  - y = contact + share*(pressure - contact)
