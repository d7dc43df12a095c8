// Memory and signals on Linux and macOS.
#pragma once
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>

#include <cstdlib>
#include <initializer_list>

#include "base.h"

namespace emoe {

/** Null if there is no room, as for `mapPages`. */
inline void* allocateBytes(Index bytes, Index alignment) {
  void* memory = nullptr;
  return posix_memalign(&memory, alignment, bytes) == 0 ? memory : nullptr;
}
inline void freeBytes(void* memory) { std::free(memory); }

inline void* mapPages(Index bytes) {
  void* mapped = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return mapped == MAP_FAILED ? nullptr : mapped;
}
inline void unmapPages(void* start, Index bytes) { munmap(start, bytes); }

inline void preferHugePages([[maybe_unused]] void* start, [[maybe_unused]] Index bytes) {
#if defined(MADV_HUGEPAGE)
  madvise(start, bytes, MADV_HUGEPAGE);
#endif
}

/** Threads that start meanwhile inherit a mask that leaves signals to Node's own threads. */
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t blocked;
    sigfillset(&blocked);
    for (int fault : {SIGSEGV, SIGBUS, SIGILL, SIGFPE}) sigdelset(&blocked, fault);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before, nullptr); }

 private:
  sigset_t before;
};

}  // namespace emoe
