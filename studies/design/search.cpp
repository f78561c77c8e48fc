#include "studies/design/search.hpp"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>
#include <span>

namespace sensim {
namespace {

// NLopt asks for the cost and the constraints of a point separately, so the last point is cached. No exception may
// pass through NLopt, so one is kept and thrown afterwards.
class Search {
 public:
  Search(nlopt_algorithm algorithm, const Objective& objective, std::size_t dimensions, int runs)
      : handle_(nlopt_create(algorithm, dimensions), nlopt_destroy),
        objective_(objective),
        is_global_(algorithm == NLOPT_GN_DIRECT) {
    if (!handle_) throw std::bad_alloc();
    nlopt_set_lower_bounds1(get(), 0);
    nlopt_set_upper_bounds1(get(), 1);
    nlopt_set_maxeval(get(), runs);
    nlopt_set_min_objective(get(), cost, this);
  }

  nlopt_opt get() const { return handle_.get(); }

  void add_limits(const std::vector<double>& start) {
    merit_ = objective_(point_ = start);
    if (!merit_.violations.empty()) {
      nlopt_add_inequality_mconstraint(get(), merit_.violations.size(), violations, this, nullptr);
    }
  }

  nlopt_result run(std::vector<double>& point) {
    double least = 0;
    const nlopt_result result = nlopt_optimize(get(), point.data(), &least);
    if (failure_) std::rethrow_exception(failure_);
    return result;
  }

 private:
  const Merit& merit_at(unsigned size, const double* x) {
    try {
      if (!failure_ && !std::ranges::equal(point_, std::span(x, size))) {
        point_.assign(x, x + size);
        merit_ = objective_(point_);
      }
    } catch (...) {
      failure_ = std::current_exception();
      nlopt_force_stop(get());
    }
    return merit_;
  }

  static double cost(unsigned size, const double* x, double* /*gradient*/, void* self) {
    auto& search = *static_cast<Search*>(self);
    return search.is_global_ ? search.merit_at(size, x).penalised() : search.merit_at(size, x).cost;
  }

  static void violations(unsigned /*count*/, double* into, unsigned size, const double* x, double* /*gradient*/,
                         void* self) {
    std::ranges::copy(static_cast<Search*>(self)->merit_at(size, x).violations, into);
  }

  std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> handle_;
  const Objective& objective_;
  bool is_global_;
  std::vector<double> point_;
  Merit merit_{};
  std::exception_ptr failure_;
};

}  // namespace

double Merit::worst_violation() const { return violations.empty() ? -1 : std::ranges::max(violations); }

constexpr int penalty_weight = 10;  // costs and violations both have a scale of about one
double Merit::penalised() const { return cost + penalty_weight * std::max(worst_violation(), 0.0); }

std::vector<double> search_globally(const Objective& objective, std::size_t dimensions, int runs) {
  std::vector<double> point(dimensions, 0.5);
  Search(NLOPT_GN_DIRECT, objective, dimensions, runs).run(point);
  return point;
}

bool search_locally(const Objective& objective, std::vector<double> start, double initial_step, int runs) {
  constexpr double tolerance = 1e-6;  // of each parameter's range
  Search search(NLOPT_LN_COBYLA, objective, start.size(), runs);
  search.add_limits(start);
  nlopt_set_initial_step1(search.get(), initial_step);
  nlopt_set_xtol_abs1(search.get(), tolerance);
  return search.run(start) != NLOPT_MAXEVAL_REACHED;
}

}  // namespace sensim
