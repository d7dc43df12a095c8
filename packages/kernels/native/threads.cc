#include "threads.h"

#include <atomic>
#include <memory>

#include "system.h"

namespace emoe {
namespace {

/** Below these, handing work to a second core, and to each further one, costs more than it saves. */
constexpr double CYCLES_FOR_TWO = 5000, CYCLES_PER_THREAD = 8000;

#if defined(__x86_64__)
constexpr uint64_t FLUSH_BITS = 0x8040;
uint64_t floatMode() { return __builtin_ia32_stmxcsr(); }
void setFloatMode(uint64_t mode) { __builtin_ia32_ldmxcsr(unsigned(mode)); }
#elif defined(__aarch64__)
constexpr uint64_t FLUSH_BITS = 1 << 24;
uint64_t floatMode() {
  uint64_t mode;
  asm volatile("mrs %0, fpcr" : "=r"(mode));
  return mode;
}
void setFloatMode(uint64_t mode) { asm volatile("msr fpcr, %0" : : "r"(mode)); }
#else
constexpr uint64_t FLUSH_BITS = 0;
uint64_t floatMode() { return 0; }
void setFloatMode(uint64_t) {}
#endif

/**
 * The unclaimed tasks of one thread, as two 32-bit bounds in one word. The owner takes from the front, so the same rows
 * tend to stay in the same core's cache from op to op. Others steal from the back.
 */
struct alignas(128) Queue {
  std::atomic<uint64_t> bounds{0};

  Index claim(bool owner) {
    for (uint64_t seen = bounds;;) {
      const uint32_t begin = uint32_t(seen), end = uint32_t(seen >> 32);
      if (begin >= end) return -1;
      if (bounds.compare_exchange_weak(seen, owner ? seen + 1 : seen - (1ull << 32))) return owner ? begin : end - 1;
    }
  }
};

/** A job ends when its tasks are done, not when every worker has seen it, so a descheduled worker holds nothing up. */
class Pool {
 public:
  const int size;
  alignas(128) bool busy = false;

  explicit Pool(int count) : size(count), queues(new Queue[count]) {
    workers.start(count, [](void* pool, int self) { static_cast<Pool*>(pool)->serve(self); }, this);
  }

  /** Ends the workers, and frees the pool unless one of them may still look at it. */
  struct Retire {
    void operator()(Pool* pool) const {
      pool->stopping = true;
      pool->epoch++;
      pool->idle.notify();
      if (pool->workers.join()) delete pool;
    }
  };

  void run(Index count, void (*newTask)(const void*, Index), const void* newContext) {
    busy = true;
    task = newTask;
    context = newContext;
    // Each of these lines was last in another core's cache. Release stores wait for them all at once.
    remaining.store(count, std::memory_order_release);
    for (int i = 0; i < size; i++) {
      const uint64_t begin = ceilDiv(count * i, size), end = ceilDiv(count * (i + 1), size);
      queues[i].bounds.store(begin | end << 32, std::memory_order_release);
    }
    epoch++;
    idle.notify();
    work(0);
    if (remaining != 0) finished.waitUntil([&] { return remaining == 0; });
    busy = false;
    failure.rethrow();
  }

 private:
  alignas(128) std::unique_ptr<Queue[]> queues;
  Workers workers;
  TaskFailure failure;
  std::atomic<bool> stopping{false};
  alignas(128) std::atomic<uint64_t> epoch{0};
  // These arrive with the epoch. They are read only while holding a claimed task, which keeps the job from ending.
  void (*task)(const void*, Index) = nullptr;
  const void* context = nullptr;
  alignas(128) std::atomic<Index> remaining{0};
  alignas(128) WaitingRoom idle;
  WaitingRoom finished;

  void work(int self) {
    Index done = 0;
    for (int offset = 0; offset < size; offset++) {
      Queue& queue = queues[(self + offset) % size];
      for (Index index; (index = queue.claim(offset == 0)) >= 0; done++) failure.attempt(task, context, index);
      if (done > 0 && (remaining -= done) == 0) return finished.notify();
      done = 0;
    }
  }

  void serve(int self) {
    const FlushDenormals flush;
    for (uint64_t seen = 0;;) {
      idle.waitUntil([&] { return epoch != seen; });
      __builtin_prefetch(&queues[self], 1);
      seen = epoch;
      if (stopping) return;
      work(self);
    }
  }
};

thread_local std::unique_ptr<Pool, Pool::Retire> pool;

}  // namespace

void setThreadCount(int count) {
  if (!pool || pool->size != count) pool.reset(new Pool(count));
}

Index threadsFor(double cycles) {
  if (cycles < CYCLES_FOR_TWO || !pool || pool->busy) return 1;
  return Index(std::min<double>(pool->size, std::max(2.0, cycles / CYCLES_PER_THREAD)));
}

void runTasks(Index count, void (*task)(const void*, Index), const void* context) { pool->run(count, task, context); }

FlushDenormals::FlushDenormals() : saved(floatMode()) { setFloatMode(saved | FLUSH_BITS); }
FlushDenormals::~FlushDenormals() { setFloatMode(saved); }

}  // namespace emoe
