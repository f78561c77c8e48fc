// How every timed program answers: a line of the seconds spent solving, then its results.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <vector>

/// Repeats the work for `at_least` seconds, and gives the shortest turn.
template <class Work>
void print_timed(const Work& work, double at_least = 0) {
  std::vector<double> results;
  double best = 1e300;
  for (double spent = 0; spent <= at_least;) {
    const auto begun = std::chrono::steady_clock::now();
    results = work();
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count();
    best = std::min(best, seconds);
    spent += seconds;
  }
  std::printf("%.9g", best);
  for (const double value : results) std::printf(" %.15g", value);
  std::printf("\n");
  std::fflush(stdout);
}
