// What the heap and the thread pool need from the system, in WebAssembly.
#pragma once
#include <atomic>

#include "failure.h"

#define TO_HOST(name) extern "C" __attribute__((export_name(#name)))

namespace emoe {

/** Aligned to a vector, which is all that WebAssembly gains from. Null if there is no room. */
void* allocateBytes(Index bytes, Index alignment = 16);
void freeBytes(void* memory);

inline void* mapPages(Index bytes) { return allocateBytes(bytes); }
inline void unmapPages(void* start, Index) { freeBytes(start); }
inline void preferHugePages(void*, Index) {}

/** False on a page's own thread, which browsers do not let sleep. */
extern thread_local bool maySleep;

class WaitingRoom {
 public:
  template <class Ready>
  void waitUntil(Ready ready) {
    for (int i = 0; i < SPINS || !maySleep; i += maySleep) {
      if (ready()) return;
    }
    sleepers++;
    for (int seen = calls; !ready(); seen = calls) __builtin_wasm_memory_atomic_wait32(address(), seen, -1);
    sleepers--;
  }

  /** Call after making the condition true. */
  void notify() {
    if (sleepers == 0) return;
    calls++;
    __builtin_wasm_memory_atomic_notify(address(), UINT32_MAX);
  }

 private:
  /** A fraction of a millisecond. It is shorter than the native spin, because a thread cannot give way here. */
  static constexpr int SPINS = 400'000;

  std::atomic<int> sleepers{0}, calls{0};

  int* address() { return reinterpret_cast<int*>(&calls); }
};

/** Runs a task inside the host's `try`. False if it ran out of memory, which is the one way for a task to fail. */
FROM_HOST(attempt) bool attemptTask(void (*task)(const void*, Index), const void* context, Index index);

class TaskFailure {
 public:
  void attempt(void (*task)(const void*, Index), const void* context, Index index) {
    if (!attemptTask(task, context, index)) failed = true;
  }

  void rethrow() {
    if (failed.exchange(false)) outOfMemory();
  }

 private:
  std::atomic<bool> failed{false};
};

FROM_HOST(startWorker) void startWorker(void (*serve)(void*, int), void* pool, int self);

class Workers {
 public:
  void start(int count, void (*serve)(void*, int), void* pool) {
    for (int self = 1; self < count; self++) startWorker(serve, pool, self);
  }

  /** A worker may not get its message until the caller returns to the event loop, so nothing can wait for it. */
  bool join() { return false; }
};

}  // namespace emoe
