title: The flashing oximeter without its measures, which would keep every row
import: pulse_oximeter
blocks: {it: {type: pulse_oximeter}}
outputs: {red: {from: it.red}, infrared: {from: it.infrared}}
