title: The pneumatic sensor without its measure, which would keep every row
import: pneumatic_sensor
blocks: {it: {type: pneumatic_sensor}}
outputs: {p2: {from: it.p2, unit: kPa}}
