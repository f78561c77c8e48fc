// Everything that a user can ask of sensim. A front end translates its user's words into a `Request`, calls
// `perform`, and translates the `Result` back. It includes the headers of this folder and of core/base, and no
// others.
#pragma once

#include "core/base/context.hpp"
#include "core/base/keys.hpp"
#include "operations/request.hpp"
#include "operations/result.hpp"

namespace sensim::operations {

class Call;

struct Operation {
  /// What it works on. With a diagram it has the key `diagram` and the keys of a set-up besides its own.
  enum class Subject : std::uint8_t {
    nothing,
    values,    ///< a diagram that is not run, so only `set` and `load` matter
    run,       ///< a diagram that is run
    diagrams,  ///< one or more that are run
  };
  enum class Product : std::uint8_t {
    measures,  ///< readings, and perhaps more
    facts,     ///< tables and counts, but no readings
    document,  ///< a picture or a text, for which there is no JSON
    internal,  ///< something that only a front end needs; it is not offered to users
  };

  std::string name;
  std::string help;  ///< one line, without a full stop
  void (*perform)(Call& call) = nullptr;
  Subject subject = Subject::run;
  Product product = Product::measures;
  Keys own_keys;
  /// If it is a type of study too: the keys with which a request is a whole study, and needs none of the diagram's.
  std::optional<std::vector<std::string>> whole_study;
  /// The keys that a programming language takes by position.
  std::vector<std::string> leading_keys;

  /// Those that a request may have.
  Keys request_keys() const;
  /// Those that a study of this type may have in a file.
  Keys study_keys() const;
};

/// All of them, in the order in which help lists them.
const std::vector<Operation>& all_operations();

/// Refuses a name that is none.
const Operation& find_operation(const std::string& name);

/// The keys that every operation on a diagram takes: `set`, `inputs`, `load`, `measures` and those of `simulation`.
const Keys& request_setup_keys();

/// The keys that may follow the name of a recording.
Keys keys_of_recordings();

/// Does the work, and writes the files that the request names. Throws `InputError` for a fault in the request or
/// its files, and `Interrupted` if the context asks. A failure of the solver is thrown as `RunError` where there is
/// nothing to show, and is otherwise part of the result.
Result perform(const Request& request, Context& context);

/// The version of sensim, such as "1.2.0".
std::string version();

}  // namespace sensim::operations
