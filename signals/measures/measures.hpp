// The description of each type of measure. docs/measures.md gives their keys and results.
#pragma once

#include "signals/measures/measure.hpp"

namespace sensim {

MeasureType mean_measure();
MeasureType rms_measure();
MeasureType standard_deviation_measure();
MeasureType minimum_measure();
MeasureType maximum_measure();
MeasureType peak_to_peak_measure();
MeasureType final_measure();
MeasureType rise_time_measure();
MeasureType time_constant_measure();
MeasureType settling_time_measure();
MeasureType overshoot_measure();
MeasureType nonlinearity_measure();
MeasureType crossing_measure();
MeasureType difference_measure();
MeasureType lag_measure();
MeasureType spectrum_measure();
MeasureType harmonics_measure();
MeasureType harmonic_error_measure();
MeasureType amplitude_ratio_measure();

// Of arterial pulses
MeasureType beats_measure();
MeasureType interval_variability_measure();
MeasureType pulse_wave_velocity_measure();
MeasureType pulse_contour_measure();
MeasureType artery_position_measure();
MeasureType blind_identification_measure();

// Of a cuff
MeasureType oscillometry_measure();
MeasureType oscillometry_ratios_measure();

// Of light through tissue
MeasureType spo2_measure();

}  // namespace sensim
