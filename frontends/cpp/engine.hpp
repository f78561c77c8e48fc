// Between the installed headers and the operations. It is not installed.
#pragma once

#include "operations/simulation.hpp"
#include "sensim/answer.hpp"
#include "sensim/simulation.hpp"

namespace sensim::cpp {

std::string spelt_in_cpp(const Mention& mention);

Yaml argument(const std::string& function, const std::string& text);

/// Adds options to the keys that a request has already.
void add_options(const Options& options, const operations::Operation& operation, operations::Request& request);

/// Does the work, and throws its errors with their advice spelt for C++.
void advising(const std::function<void()>& work);

/// Throws the result's failure, if it has one.
Answer answer_to(const operations::Request& request, Context& context, const Control& control);

std::vector<std::string> texts_of(const std::vector<Diagnostic>& warnings);

}  // namespace sensim::cpp

struct sensim::Simulation::State {
  explicit State(FileCache cache) : context(std::move(cache)) {}

  Context context;
  std::optional<operations::Simulation> run;
};
