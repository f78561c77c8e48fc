title: Two channels of a file
blocks:
  joined: {type: recording, file: recording.csv, channel: a, unit: kPa}
  held:   {type: recording, file: recording.csv, channel: 3, scale: 2, hold: true}
validation:
  between_samples:
    source: the file, and linear interpolation
    expect:
      - {of: joined, at: 0.25 s, value: 2 kPa, tolerance: 1e-9 kPa}
      - {of: held, at: 0.75 s, value: 14, tolerance: 0}
