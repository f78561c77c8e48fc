#include "sensim/result.hpp"

#include "core/base/diagnostic.hpp"
#include "sensim/answer.hpp"

namespace sensim {
namespace {

template <class Item>
const Item& named(const std::vector<Item>& items, const std::string& name, const std::string& noun) {
  std::vector<std::string> names;
  for (const Item& item : items) {
    if (item.name == name) return item;
    names.push_back(item.name);
  }
  refuse({}, "the result has no " + noun + " '" + name + "'", suggest(name, names));
}

}  // namespace

const std::vector<double>& Result::operator[](const std::string& output) const {
  return named(outputs, output, "output").values;
}

const Result::Measure& Result::measure(const std::string& name) const { return named(measures, name, "measure"); }

const Answer::Column& Answer::Table::operator[](const std::string& name) const {
  return named(columns, name, "column");
}

const Result::Measure& Answer::measure(const std::string& name) const { return named(measures, name, "measure"); }

const Result::Measure& Answer::parameter(const std::string& name) const {
  return named(parameters, name, "parameter");
}

}  // namespace sensim
