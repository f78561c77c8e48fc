// What Python can ask for. Nothing here touches Python, so all of it runs without its lock.
#pragma once

#include "binding/answer.hpp"

namespace sensim::python {

struct Call {
  std::string operation;
  std::string diagram;  ///< its path or name, which the job's luggage may answer for
  Yaml setup;           ///< `set`, `inputs`, `simulation`, `measures` and `load`
  Yaml keys;            ///< of a study as a file has them, or else the operation's own
  Location study;       ///< its name
  std::vector<std::string> parts;
  Workers workers;

  Setup users_setup() const;
};

Answer perform(const Call& call);

// A sweep on other processes has four steps, each of which takes the `parts` of the one before.
/// Gives the batches.
Answer sweep_batches(const Call& call);
/// Gives the groups of some batches.
Answer sweep_groups(const Call& call);
/// Gives the rows of some groups.
Answer sweep_rows(const Call& call);
/// Gives the table from the rows of all groups, and without any runs them here.
Answer sweep_table(const Call& call);

}  // namespace sensim::python
