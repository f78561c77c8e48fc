// This is a file of its own because Boost's distribution is slow to compile when optimised.
#include <boost/math/distributions/students_t.hpp>

#include "studies/fit/least_squares.hpp"

namespace sensim {

double student_95(std::size_t degrees_of_freedom) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return quantile(boost::math::students_t_distribution<double, InDoubles>(static_cast<double>(degrees_of_freedom)),
                  0.975);
}

}  // namespace sensim
