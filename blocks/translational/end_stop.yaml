description: >
  Stiff contacts that keep b.x - a.x between min and max. The damping force never exceeds the elastic one,
  so a contact neither strikes with a jump in force nor pulls.
symbol: stop
parameters:
  min: {optional: true, unit: m, description: where the lower contact begins}
  max: {optional: true, unit: m, description: where the upper contact begins}
  stiffness: {unit: N/m, min: 0, description: of a contact}
  damping: {value: 0, unit: N*s/m, min: 0, description: of a contact}
ports: {a: translational, b: translational}
variables:
  elastic: {unit: N, description: the stiffness times the distance beyond a limit}
  f: {unit: N, description: tension}
blocks:
  free: {type: saturation, min: min, max: max, u: b.x - a.x}
equations:
  - a.f = -f
  - b.f = f
  - elastic = stiffness*(b.x - a.x - free)
  - f = elastic + (if damping == 0 then 0 else clamp(damping*der(b.x - a.x), -abs(elastic), abs(elastic)))
checks:
  - {require: given(min) or given(max), error: it needs a min or a max}
