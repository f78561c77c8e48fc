// Every public member of the installed headers, used as a program may use it. A release may add to this file, but
// what stands here must go on compiling and holding.
#include <sensim/sensim.hpp>
#include <type_traits>

#include "testing.hpp"

using namespace sensim::testing;
using sensim::Model;
using sensim::Result;
using std::string;
using Numbers = std::vector<double>;

namespace {

// A program that is already linked looks these up by their exact types.
template <class Type>
constexpr bool is(Type /*member*/) {
  return true;
}

static_assert(is<Model (*)(const string&)>(&Model::load));
static_assert(is<Model (*)(const string&, const string&)>(&Model::parse));
static_assert(is<Model& (Model::*)(const string&, const string&)>(&Model::set));
static_assert(is<Model& (Model::*)(const string&, double, const string&)>(&Model::set));
static_assert(is<Model& (Model::*)(const string&, const string&)>(&Model::input));
static_assert(is<Model& (Model::*)(const string&, Numbers, Numbers, const string&)>(&Model::input));
static_assert(is<Model& (Model::*)(const string&, const string&)>(&Model::simulation));
static_assert(is<Model& (Model::*)(const string&)>(&Model::log));
static_assert(is<Result (Model::*)() const>(&Model::run));
static_assert(is<const Numbers& (Result::*)(const string&) const>(&Result::operator[]));
static_assert(is<const Result::Measure& (Result::*)(const string&) const>(&Result::measure));
static_assert(is<string (*)()>(&sensim::version));

static_assert(std::is_copy_assignable_v<Model> && std::is_copy_assignable_v<Result>);
static_assert(std::is_convertible_v<sensim::Error*, std::runtime_error*>);
static_assert(std::is_convertible_v<sensim::InputError*, sensim::Error*>);
static_assert(std::is_convertible_v<sensim::RunError*, sensim::Error*>);

const char* const product = R"(
parameters: {a: 1, b: 1 V, c: 1}
inputs: {u: {}, v: {}, w: {unit: s}}
outputs: {y: {from: a*b*c*u*v, unit: mV}}
checks: [{require: a < 2, warn: a is large}]
measures: {last: {type: final, of: y, max: 1 V}}
)";

}  // namespace

TEST_CASE("every public member of the library does what it did") {
  const Scratch scratch;
  for (Model model :
       {Model::load(scratch.write("d.yaml", product)), Model::parse(product), Model::parse(product, "mine")}) {
    model.set("a", "2").set("b", 3, "V").set("c", 5);
    model.input("u", scratch.write("u.csv", "t [s],u\n0,7\n2,7\n")).input("v", {0, 2}, {1, 1});
    model.input("w", {0, 2}, {0, 2000}, "ms").simulation("interval", "1 s").log("w");
    const Result result = model.run();

    // The bindings hold the order and the number of the fields, which a linked program depends on too.
    const auto& [t, outputs, measures, warnings] = result;
    CHECK(t == Numbers{0, 1, 2});
    CHECK(&t == &result.t);
    CHECK(&outputs == &result.outputs);
    CHECK(&measures == &result.measures);
    CHECK(&warnings == &result.warnings);
    CHECK_THAT(warnings.at(0), has("a is large"));

    const Result::Output& output = outputs.at(0);
    const auto& [name, unit, values] = output;
    CHECK(std::tie(name, unit, values) == std::tie(output.name, output.unit, output.values));
    CHECK(name == "y");
    CHECK(unit == "mV");
    CHECK(values.back() == Approx(210e3));
    CHECK(result["w"].back() == Approx(2));

    const Result::Measure& last = result.measure("last");
    const auto& [its_name, its_unit, value, text, passed] = last;
    CHECK(std::tie(its_name, its_unit, value, text, passed) ==
          std::tie(last.name, last.unit, last.value, last.text, last.passed));
    CHECK(its_name == "last");
    CHECK(its_unit == "mV");
    CHECK(value == Approx(210e3));
    CHECK(text == "210000 mV");
    CHECK(passed == std::optional(false));
  }
  CHECK(std::ranges::count(sensim::version(), '.') == 2);
}
