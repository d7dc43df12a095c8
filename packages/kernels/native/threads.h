// The thread pool. Each JavaScript thread that loads the addon has its own.
#pragma once
#include "base.h"

namespace emoe {

/** Sets how many threads work on a job, the caller included. */
void setThreadCount(int count);

/** How many threads a job of roughly this many CPU cycles is worth. 1 inside a task. */
Index threadsFor(double cycles);

void runTasks(Index count, void (*task)(const void* context, Index index), const void* context);

/** Calls `task(i)` for each i below `count`, in any order and on any thread. Rethrows a task's exception. */
template <class Task>
void parallelFor(Index count, double cycles, const Task& task) {
  const auto call = [](const void* context, Index i) { (*static_cast<const Task*>(context))(i); };
  if (count > 1 && threadsFor(cycles) > 1) return runTasks(count, call, &task);
  for (Index i = 0; i < count; i++) call(&task, i);
}

/** Covers [0, count) with calls of `task(range)`. The cuts follow the thread count, so results must not follow them. */
template <class Task>
void parallelRanges(Index count, double cyclesEach, const Task& task, Index unit = 1) {
  const double cycles = count * cyclesEach;
  const Index threads = threadsFor(cycles), parts = threads == 1 ? 1 : lesser(4 * threads, ceilDiv(count, unit));
  parallelFor(parts, cycles, [&](Index part) { task(share(count, parts, part, unit)); });
}

/** Calls `task(row)` for each of `rows` independent rows. */
template <class Task>
void parallelRows(Index rows, double cyclesEach, const Task& task) {
  parallelRanges(rows, cyclesEach, [&](Range range) {
    for (Index row = range.begin; row < range.end; row++) task(row);
  });
}

/** Treats denormal numbers as zero on this thread while it lives: arithmetic on them is far slower on many CPUs. */
class FlushDenormals {
 public:
  FlushDenormals();
  ~FlushDenormals();

 private:
  uint64_t saved = 0;
};

}  // namespace emoe
