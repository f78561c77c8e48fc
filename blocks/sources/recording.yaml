description: >
  One channel of an instrument file, joined by straight lines. Its keys are those of a recording on the command line.
  Where the diagram states no stop, the run spans the recording.
symbol: samples
parameters:
  file: {description: relative to the diagram}
  channel: {optional: true, description: a name or a column}
  name: {optional: true, description: a new name for the channel}
  unit: {optional: true, description: of scale*raw + offset}
  scale: {optional: true}
  offset: {optional: true}
  time: {optional: true, description: the time column}
  time_unit: {optional: true}
  rate: {optional: true, description: in place of a time column}
  from: {optional: true, description: the first time that is kept}
  to: {optional: true, description: the last}
  hold: {optional: true, description: true holds each value until the next}
  decimal: {optional: true, description: point or comma}
  dates: {optional: true, description: dmy or mdy}
  block: {optional: true, description: which table of a text}
  sheet: {optional: true, description: which worksheet}
outputs:
  y: {}
