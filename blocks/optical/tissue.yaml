description: >
  A finger as three layers in a row: bloodless, venous and arterial. Each beam in1, in2 and so on leaves as out1, out2,
  weakened by Beer and Lambert's law at nine wavelengths across its Gaussian spectrum. The colour of the blood is that of
  the blood block.
source: The layers of Sobotnicki, Markiewicz and Gertych, "A laboratory stand for testing of pulse oximeters".
symbol: {text: tissue}
parameters:
  wavelengths: {unit: nm, min: 600 nm, max: 1000 nm, description: the peak of each beam}
  widths: {value: 0 nm, unit: nm, min: 0, description: 'of each spectrum at half its height, or one for all'}
  thickness: {value: 0.97 cm, unit: cm, min: 0, description: of the bloodless layer}
  absorption: {value: 0.3 cm^-1, unit: 1/cm, min: 0, description: 'of the bloodless layer, besides its water (assumed)'}
  water: {value: 70 %, unit: '%', min: 0, max: 100 %, description: its share of the bloodless layer (assumed)}
  scattering: {value: 50 cm^-1, unit: 1/cm, min: 0, description: 'of the bloodless layer at 660 nm, falling as 1/wavelength (assumed)'}
  anisotropy: {value: 0.9, unit: 1, min: -1, max: 1, description: of the bloodless layer (assumed)}
  venous: {value: 0.02 cm, unit: cm, min: 0, description: thickness of the venous blood}
  extraction: {value: 25 %, unit: '%', min: 0, max: 100 %, description: the share of its oxygen that venous blood has lost (assumed)}
  haematocrit: {value: 45 %, unit: '%', min: 0, max: 100 %}
  blood_scattering: {value: 300 cm^-1, unit: 1/cm, min: 0, description: effective (assumed)}
  blood_anisotropy: {value: 0.995, unit: 1, min: -1, max: 1, description: (assumed)}
inputs:
  in: {count: size(wavelengths), unit: W, description: the light that enters}
  arterial: {unit: cm, description: thickness of the arterial blood}
  saturation: {unit: '%', description: of the arterial blood}
blocks:
  # Nine to a beam, 0.75 standard deviations apart. Beyond the ends of the tables, their last values serve.
  line:
    type: blood
    count: 9*size(wavelengths)
    wavelength: clamp(wavelengths(ceil(index/9)) + 0.75*(mod(index - 1, 9) - 4)
      *widths(min(ceil(index/9), size(widths)))/sqrt(8*log(2)), 600 nm, 1000 nm)
    haematocrit: haematocrit
    scattering: blood_scattering
    anisotropy: blood_anisotropy
    saturation: saturation
variables:
  resting: {count: size(line), unit: 1, description: natural optical density at each wavelength with empty arteries}
  transmittance: {count: size(wavelengths), unit: 1, description: for each beam}
outputs:
  out: {count: size(wavelengths), unit: W, description: the light that leaves}
equations:
  - for k in 1..size(line):
      - resting(k) = thickness*(absorption + water*line(k).water + scattering*(1 - anisotropy)*660 nm/line(k).wavelength)
          + venous*(line(k).y + extraction*(line(k).reduced - line(k).y))
  - for i in 1..size(wavelengths):
      - transmittance(i) = sum(exp(-(0.75*k)^2/2 - resting(9*i - 4 + k) - arterial*line(9*i - 4 + k).y) for k in -4..4)
          /sum(exp(-(0.75*k)^2/2) for k in -4..4)
      - out(i) = transmittance(i)*in(i)
checks:
  - {require: size(widths) == 1 or size(widths) == size(wavelengths), error: 'give one width for each wavelength, or one for all'}
  - {require: noevent(saturation >= 0 and saturation <= 100 %), error: the saturation must lie between 0 and 100 %}
  - {require: noevent(arterial >= -1 nm), error: the arterial layer cannot be thinner than nothing}
  - for i in 1..size(wavelengths):
      - require: abs(wavelengths(i) - 800 nm) + widths(min(i, size(widths))) <= 200.001 nm
        warn: a spectrum reaches beyond the tables, which span 600 to 1000 nm
