#pragma once

#include <condition_variable>
#include <exception>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

namespace sensim {

/// Calls `work(i)` for each i below `count` on `jobs` threads, and `deliver` with the results in order, one at a
/// time. No thread runs far ahead of delivery, so memory stays bounded. The first exception ends the work and is
/// rethrown.
template <class Work, class Deliver>
void work_in_order(std::size_t count, int jobs, const Work& work, const Deliver& deliver) {
  const std::size_t furthest_ahead = 16 * static_cast<std::size_t>(jobs);
  std::mutex mutex;
  std::condition_variable progress;
  std::map<std::size_t, decltype(work(0))> finished;
  std::size_t started = 0;
  std::size_t delivered = 0;
  std::exception_ptr failure;

  const auto serve = [&] {
    std::unique_lock lock(mutex);
    try {
      while (true) {
        progress.wait(lock, [&] { return failure || started < delivered + furthest_ahead; });
        if (failure || started == count) return;
        const std::size_t mine = started++;
        lock.unlock();
        auto result = work(mine);
        lock.lock();
        finished.emplace(mine, std::move(result));
        for (; !failure && finished.contains(delivered); ++delivered) deliver(finished.extract(delivered).mapped());
        progress.notify_all();
      }
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      if (!failure) failure = std::current_exception();
      progress.notify_all();
    }
  };
  {
    std::vector<std::jthread> others;
    while (others.size() + 1 < std::min<std::size_t>(jobs, count)) others.emplace_back(serve);
    serve();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sensim
