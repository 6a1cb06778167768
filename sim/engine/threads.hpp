// Private to this layer: it brings in oneTBB.
#pragma once

#include <algorithm>

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// The number of threads that a request for at most `threads` gets; 0 asks for all cores.
inline int threads_granted(Count threads) {
  const Count cores = tbb::info::default_concurrency();
  return static_cast<int>(threads > 0 ? std::min(threads, cores) : cores);
}

/// Runs parallel work on that many threads. Nested calls share them.
template <class Work>
auto on_threads(Count threads, const Work& work) {
  const int granted = threads_granted(threads);
  // Isolation keeps a thread that waits for one experiment from starting on the next.
  if (tbb::this_task_arena::max_concurrency() == granted) return tbb::this_task_arena::isolate(work);
  return tbb::task_arena(granted).execute(work);
}

}  // namespace brokerage
