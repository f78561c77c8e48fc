description: >
  Play in a linkage: the output stays where it is until the input, half a width away, pushes it.
  With a time_constant it remembers its place through a lag, so a sharp reversal loses up to that times the speed.
symbol: backlash
parameters:
  width: {min: 0, description: the whole play}
  initial: {value: 0, description: 'the output at the start, if that is within the play'}
  time_constant: {value: 0 s, unit: s, min: 0, description: of the lag}
inputs:
  u: {}
variables:
  x: {initial: 'clamp(initial, u - width/2, u + width/2)', description: the place that it remembers}
  elapsed: {unit: s}
  rising: {unit: 1}
outputs:
  y: {}
equations:
  # Without a lag it remembers its value at the latest event, which is pre(...) here. Each reversal is an event.
  - y = clamp(if time_constant > 0 then x else initial + pre(y - initial), u - width/2, u + width/2)
  # A slight hysteresis covers the rounding of the slope: one that would hardly move the input in the time so far.
  # That time is summed from event to event, as a study of the response to sines holds t itself still.
  - elapsed = pre(elapsed) + (t - pre(t))
  - rising = if time_constant > 0 then 0 else der(u)*elapsed > (if rising then -1e-8 else 1e-8)*(pre(abs(u)) + width)
  - time_constant*der(x) = y - x
