description: >
  The attenuation of whole blood at one wavelength: by haemoglobin, by the water outside the red cells, and by scattering,
  which is counted as loss. A layer of thickness x passes exp(-y*x) of the light.
source: >
  Haemoglobin from S. Prahl's table (Oregon Medical Laser Center) and water from D. Segelstein's thesis (1981), both thinned
  to about every 10 nm. The law is that of Sobotnicki, Markiewicz and Gertych, "A laboratory stand for testing of pulse
  oximeters".
symbol: {text: blood}
parameters:
  wavelength: {unit: nm, min: 600 nm, max: 1000 nm}
  haematocrit: {value: 45 %, unit: '%', min: 0, max: 100 %, description: the red cells' share of the volume}
  concentration: {value: 5.17 mmol/L, unit: mol/L, min: 0, description: 'of haemoglobin in the red cells, 333 g/L (assumed)'}
  scattering: {value: 300 cm^-1, unit: 1/cm, min: 0, description: 'effective, the same at every wavelength (assumed)'}
  anisotropy: {value: 0.995, unit: 1, min: -1, max: 1, description: mean cosine of the scattering angle (assumed)}
  table_nm:
    description: the wavelengths of the next three
    value: [600, 604, 606, 610, 614, 620, 626, 630, 634, 640, 650, 658, 660, 670, 680, 690, 700, 710, 720, 730,
            736, 740, 750, 754, 760, 770, 780, 790, 800, 810, 820, 830, 840, 850, 860, 870, 880, 890, 900, 910,
            914, 920, 924, 930, 934, 940, 950, 960, 970, 980, 990, 1000]
  table_hbo2:
    description: decadic molar extinction of oxyhaemoglobin, in L/mol/cm
    value: [3200, 2128, 1789.2, 1506, 1222.8, 942, 707.6, 610, 512.4, 442, 368, 325.6, 319.6, 294, 277.6, 276,
            290, 314, 348, 390, 418.8, 446, 518, 548.4, 586, 650, 710, 756, 816, 864, 916, 974, 1022, 1058,
            1092, 1128, 1154, 1178, 1198, 1214, 1218.8, 1224, 1227.2, 1222, 1217.2, 1214, 1204, 1186, 1162,
            1128, 1080, 1024]
  table_hb:
    description: that of reduced haemoglobin
    value: [14677.2, 12567.6, 11513.2, 9443.6, 7762, 6509.6, 5620, 5148.8, 4730.8, 4345.2, 3750.12, 3320.2,
            3226.56, 2795.12, 2407.92, 2051.96, 1794.28, 1540.48, 1325.88, 1102.2, 1101.76, 1115.88, 1405.24,
            1541.76, 1548.52, 1311.88, 1075.44, 890.8, 761.72, 717.08, 693.76, 693.04, 692.36, 691.32, 694.32,
            705.84, 726.44, 743.6, 761.84, 774.56, 778.4, 777.36, 776.64, 763.84, 737.56, 693.44, 602.24,
            525.56, 429.32, 359.656, 283.22, 206.784]
  table_water:
    description: absorption of water, in 1/cm
    value: [0.00203, 0.00227, 0.00238, 0.00257, 0.00268, 0.00285, 0.00297, 0.003, 0.00305, 0.00309, 0.00323,
            0.00357, 0.00366, 0.00394, 0.00422, 0.00482, 0.00607, 0.00899, 0.0131, 0.0201, 0.0236, 0.0249,
            0.0261, 0.0263, 0.0261, 0.0248, 0.0227, 0.0205, 0.0196, 0.0209, 0.0247, 0.031, 0.0371, 0.0437,
            0.0494, 0.0536, 0.0583, 0.0626, 0.0682, 0.079, 0.0917, 0.112, 0.139, 0.193, 0.226, 0.294, 0.383,
            0.441, 0.453, 0.437, 0.414, 0.377]
  water:
    unit: 1/cm
    description: absorption of pure water
    value: lookup(table_nm, table_water, wavelength/1 nm)/1 cm
  colourless:
    unit: 1/cm
    description: the attenuation that is not haemoglobin's
    value: (1 - haematocrit)*water + scattering*(1 - anisotropy)
  oxygenated:
    unit: 1/cm
    description: the attenuation at a saturation of 100 %
    value: colourless + log(10)*haematocrit*concentration*lookup(table_nm, table_hbo2, wavelength/1 nm)*1 (L/mol/cm)
  reduced:
    unit: 1/cm
    description: the attenuation at a saturation of zero
    value: colourless + log(10)*haematocrit*concentration*lookup(table_nm, table_hb, wavelength/1 nm)*1 (L/mol/cm)
inputs:
  saturation: {unit: '%', default: 100 %, description: the share of haemoglobin that carries oxygen}
outputs:
  y: {unit: 1/cm}
equations:
  - y = reduced + saturation*(oxygenated - reduced)
checks:
  - {require: saturation >= 0 and saturation <= 100 %, warn: the saturation is not between 0 and 100 %}
