// All of sensim's C++ interface.
#pragma once

#include "sensim/answer.hpp"
#include "sensim/error.hpp"
#include "sensim/model.hpp"
#include "sensim/result.hpp"
#include "sensim/simulation.hpp"
