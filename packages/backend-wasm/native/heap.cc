// The allocator under `new` and under the kernels' own heap. Linear memory only grows, so freed blocks are reused.
#include <new>

#include "system.h"

extern "C" char __heap_base;

namespace emoe {
namespace {

constexpr Index PAGE = 1 << 16, GROWTH = 1 << 24, CHUNK = 1 << 18;
/** One page short of the address space, so that the end of a block never wraps to zero. */
constexpr Index LIMIT = (Index(1) << 32) - PAGE;
constexpr int CLASSES = 12;

/** Stands before each block. `bytes` counts it too. */
struct alignas(16) Header {
  size_t bytes;
  Header* next;

  Header* at(size_t offset) { return reinterpret_cast<Header*>(reinterpret_cast<char*>(this) + offset); }
};

constexpr size_t bytesOfClass(int index) { return sizeof(Header) + (16 << index); }
constexpr size_t SMALL_BYTES = bytesOfClass(CLASSES - 1);

int classOf(size_t bytes) { return bytes <= bytesOfClass(0) ? 0 : 28 - __builtin_clz(bytes - sizeof(Header) - 1); }

std::atomic_flag locked = ATOMIC_FLAG_INIT;
struct Lock {
  Lock() { while (locked.test_and_set(std::memory_order_acquire)) {} }
  ~Lock() { locked.clear(std::memory_order_release); }
};

/** Free large blocks, by address. They are few, because tensors come from segments. */
Header* gaps;
/** Where the memory that has been given to `gaps` ends. */
Index top;
Header *spares[CLASSES], *chunk;
size_t chunkLeft;

void giveLarge(Header* block) {
  Header *before = nullptr, *after = gaps;
  for (; after && after < block; after = after->next) before = after;
  block->next = after;
  (before ? before->next : gaps) = block;
  for (Header* first : {block, before}) {
    if (first && first->at(first->bytes) == first->next) *first = {first->bytes + first->next->bytes, first->next->next};
  }
}

bool grow(Index bytes) {
  if (top == 0) top = roundUp(reinterpret_cast<uintptr_t>(&__heap_base), sizeof(Header));
  if (top + bytes > LIMIT) return false;
  const Index end = lesser(LIMIT, roundUp(top + bytes, GROWTH));
  const Index pages = end / PAGE - __builtin_wasm_memory_size(0);
  if (pages > 0 && __builtin_wasm_memory_grow(0, pages) == SIZE_MAX) return false;
  Header* block = reinterpret_cast<Header*>(top);
  block->bytes = end - top;
  top = end;
  giveLarge(block);
  return true;
}

Header* takeLarge(size_t bytes) {
  size_t atTop = 0;
  for (Header** link = &gaps; *link; link = &(*link)->next) {
    Header* gap = *link;
    if (gap->bytes < bytes) {
      if (reinterpret_cast<uintptr_t>(gap->at(gap->bytes)) == top) atTop = gap->bytes;
      continue;
    }
    if (gap->bytes == bytes) *link = gap->next;
    else *(*link = gap->at(bytes)) = {gap->bytes - bytes, gap->next};
    gap->bytes = bytes;
    return gap;
  }
  return grow(bytes - atTop) ? takeLarge(bytes) : nullptr;
}

Header* takeSmall(int index) {
  if (Header* spare = spares[index]) {
    spares[index] = spare->next;
    return spare;
  }
  const size_t bytes = bytesOfClass(index);
  if (chunkLeft < bytes) {
    Header* fresh = takeLarge(CHUNK);
    if (!fresh) return nullptr;
    chunk = fresh;
    chunkLeft = CHUNK;
  }
  Header* block = chunk->at(chunkLeft -= bytes);
  block->bytes = bytes;
  return block;
}

}  // namespace

void* allocateBytes(Index wanted, Index) {
  const Index bytes = roundUp(wanted, sizeof(Header)) + sizeof(Header);
  if (wanted < 0 || bytes > LIMIT) return nullptr;
  const Lock lock;
  Header* block = bytes <= SMALL_BYTES ? takeSmall(classOf(bytes)) : takeLarge(bytes);
  return block ? block + 1 : nullptr;
}

void freeBytes(void* memory) {
  if (!memory) return;
  Header* block = static_cast<Header*>(memory) - 1;
  const Lock lock;
  if (block->bytes > SMALL_BYTES) return giveLarge(block);
  Header*& first = spares[classOf(block->bytes)];
  block->next = first;
  first = block;
}

}  // namespace emoe

void* operator new(size_t bytes) {
  void* memory = emoe::allocateBytes(bytes);
  if (!memory) emoe::outOfMemory();
  return memory;
}
void operator delete(void* memory) noexcept { emoe::freeBytes(memory); }
void* operator new[](size_t bytes) { return operator new(bytes); }
void operator delete[](void* memory) noexcept { operator delete(memory); }

// An over-aligned object keeps the address of its block just before itself.
void* operator new(size_t bytes, std::align_val_t alignment) {
  void* block = operator new(bytes + size_t(alignment));
  void** start = reinterpret_cast<void**>((reinterpret_cast<uintptr_t>(block) | (size_t(alignment) - 1)) + 1);
  start[-1] = block;
  return start;
}
void operator delete(void* memory, std::align_val_t) noexcept {
  if (memory) operator delete(static_cast<void**>(memory)[-1]);
}
void* operator new[](size_t bytes, std::align_val_t alignment) { return operator new(bytes, alignment); }
void operator delete[](void* memory, std::align_val_t alignment) noexcept { operator delete(memory, alignment); }
