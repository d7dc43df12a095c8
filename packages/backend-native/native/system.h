// What the heap and the thread pool need from the operating system.
#pragma once
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#if defined(_WIN32)
#include "windows_system.h"
#else
#include "posix_system.h"
#endif

namespace emoe {

inline void relax() {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("isb");
#endif
}

/** Where threads wait for a condition on atomics: they spin, give way to any runnable thread, and at last sleep. */
class WaitingRoom {
 public:
  template <class Ready>
  void waitUntil(Ready ready) {
    const auto deadline = std::chrono::steady_clock::now() + SPIN_TIME;
    do {
      for (int i = 0; i < 2048; i++) {
        if (ready()) return;
        relax();
      }
      std::this_thread::yield();
    } while (std::chrono::steady_clock::now() < deadline);
    std::unique_lock<std::mutex> lock(mutex);
    sleepers++;
    wake.wait(lock, ready);
    sleepers--;
  }

  /** Call after making the condition true. */
  void notify() {
    if (sleepers == 0) return;
    { std::lock_guard<std::mutex> lock(mutex); }
    wake.notify_all();
  }

 private:
  /** Long enough to bridge the bytes between two patches: waking a thread takes longer than a decoding op does. */
  static constexpr std::chrono::microseconds SPIN_TIME{1000};

  std::atomic<int> sleepers{0};
  std::mutex mutex;
  std::condition_variable wake;
};

/** Carries the first failure among a job's tasks to the thread that started the job. */
class TaskFailure {
 public:
  void attempt(void (*task)(const void*, Index), const void* context, Index index) {
    try {
      task(context, index);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }

  void rethrow() {
    if (failed.exchange(false)) std::rethrow_exception(failure);
  }

 private:
  std::exception_ptr failure;
  std::atomic<bool> failed{false};
};

class Workers {
 public:
  /** Calls `serve(pool, self)` on a new thread for each `self` from 1 to `count - 1`. */
  void start(int count, void (*serve)(void*, int), void* pool) {
    [[maybe_unused]] const SignalsBlocked whileStarting;
    try {
      for (int self = 1; self < count; self++) threads.emplace_back(serve, pool, self);
    } catch (const std::system_error&) {
      // The system allows no more threads. Those that exist steal the others' tasks.
    }
  }

  /** Whether they have all ended, so that their pool may be freed. */
  bool join() {
    for (std::thread& thread : threads) thread.join();
    return true;
  }

 private:
  std::vector<std::thread> threads;
};

}  // namespace emoe
