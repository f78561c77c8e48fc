#include "sensim/simulation.hpp"

#include "core/base/exact_text.hpp"
#include "engine.hpp"

namespace sensim {
namespace {

Reading present_value(operations::Simulation& run, const std::string& name) {
  Reading reading;
  cpp::advising([&] { reading = run.read(cpp::argument("name", name)); });
  return reading;
}

}  // namespace

Simulation::Simulation(std::unique_ptr<State> state) : state_(std::move(state)) {}
Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

double Simulation::t() const { return state_->run->time(); }
bool Simulation::finished() const { return state_->run->is_finished(); }

void Simulation::advance_to(double time) {
  cpp::advising([&] { state_->run->advance_to(cpp::argument("advance_to", exact_text(time, "s"))); });
}

double Simulation::operator[](const std::string& name) { return present_value(*state_->run, name).shown(); }
std::string Simulation::unit(const std::string& name) { return present_value(*state_->run, name).unit.text; }

void Simulation::set(const std::string& name, const std::string& value) {
  Yaml values;
  values.entry(cpp::argument("set", name)) = cpp::argument("set", value);
  cpp::advising([&] { state_->run->set(values); });
}

void Simulation::set(const std::string& name, double value, const std::string& unit) {
  set(name, exact_text(value, unit));
}

std::vector<std::string> Simulation::warnings() const { return cpp::texts_of(state_->run->warnings()); }

}  // namespace sensim
