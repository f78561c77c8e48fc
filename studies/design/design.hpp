#pragma once

#include "studies/study.hpp"

namespace sensim {

StudyResult steady_study(const StudyInput& input);
StudyResult bode_study(const StudyInput& input);
StudyResult map_study(const StudyInput& input);
StudyResult tolerance_study(const StudyInput& input);
StudyResult optimize_study(const StudyInput& input);

}  // namespace sensim
