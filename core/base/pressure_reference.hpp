// Units such as `barg` and `psia`, which say what a pressure is measured from. They are refused, because a value
// does not carry its reference: the place where it is used decides that.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sensim {

/// If a factor of `unit` is a unit of pressure marked as gauge, absolute or differential, as in `barg`, `kPa(a)`,
/// `psi gauge` or `mV/PSID`, returns what to write instead.
std::optional<std::string> pressure_reference_advice(std::string_view unit);

}  // namespace sensim
