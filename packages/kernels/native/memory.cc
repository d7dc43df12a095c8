#include "memory.h"

#include <map>
#include <set>

#include "failure.h"
#include "system.h"

namespace emoe {
namespace {

#if defined(EMOE_SANITIZE)
// Every request gets an allocation of its own, full of NaN, so overruns and reads of unwritten floats both show.
constexpr bool REUSE = false;
#else
constexpr bool REUSE = true;
#endif

constexpr Index LINE = 64, MEGABYTE = 1 << 20;
constexpr Index SEGMENT_BYTES = 64 * MEGABYTE, HUGE_PAGE = 2 * MEGABYTE;
/**
 * A segment of this size goes back to the system as soon as it is empty. The hash tables of the sized presets stay
 * below it, since mapping their gradient anew would take a quarter of every step.
 */
constexpr Index OUTSIZE_BYTES = 1024 * MEGABYTE;
constexpr int SMALL_CLASSES = 9;
constexpr Index SMALL_BYTES = LINE << (SMALL_CLASSES - 1);
constexpr size_t SPARES_PER_CLASS = 1024;

float* allocateAligned(Index bytes) {
  void* memory = allocateBytes(greater(bytes, 1), LINE);
  if (!memory) outOfMemory();
  if (!REUSE) std::memset(memory, 0xff, bytes);
  return static_cast<float*>(memory);
}

/**
 * Best fit with splitting and merging, over large mappings. Patch counts change every step, and so do tensor sizes.
 * Size classes would each keep their own peak; here any freed bytes can serve any later request.
 */
class Arena {
 public:
  Index reserved = 0;

  ~Arena() {
    for (auto& [start, segment] : segments) unmapPages(start, segment.bytes);
  }

  char* take(Index bytes) {
    if (bySize.lower_bound({bytes, nullptr}) == bySize.end()) grow(bytes);
    const auto [room, start] = *bySize.lower_bound({bytes, nullptr});
    removeGap(start, room);
    if (room > bytes) addGap(start + bytes, room - bytes);
    segmentOf(start)->second.usedLately = true;
    return start;
  }

  void give(char* start, Index bytes) {
    // Every mapping ends in spare bytes, so gaps of different segments never touch.
    if (const auto after = gaps.find(start + bytes); after != gaps.end()) {
      const Index more = after->second;
      removeGap(start + bytes, more);
      bytes += more;
    }
    if (auto before = gaps.lower_bound(start); before != gaps.begin()) {
      const auto [earlier, more] = *--before;
      if (earlier + more == start) {
        removeGap(earlier, more);
        start = earlier;
        bytes += more;
      }
    }
    addGap(start, bytes);
    if (bytes >= OUTSIZE_BYTES) unmapIfEmpty(segmentOf(start));
  }

  void trim(bool evenRecent) {
    for (auto next = segments.begin(); next != segments.end();) {
      const auto segment = next++;
      const bool recent = segment->second.usedLately;
      segment->second.usedLately = false;
      if (evenRecent || !recent) unmapIfEmpty(segment);
    }
  }

 private:
  struct Segment {
    Index bytes;
    char* firstUsable;
    bool usedLately;
  };
  using Segments = std::map<char*, Segment>;
  Segments segments;
  std::map<char*, Index> gaps;
  std::set<std::pair<Index, char*>> bySize;

  Segments::iterator segmentOf(char* address) { return --segments.upper_bound(address); }

  void addGap(char* start, Index bytes) {
    gaps.emplace(start, bytes);
    bySize.emplace(bytes, start);
  }

  void removeGap(char* start, Index bytes) {
    gaps.erase(start);
    bySize.erase({bytes, start});
  }

  void grow(Index needed) {
    trim(true);  // Any empty segment has just proved too small.
    const Index usable = greater(SEGMENT_BYTES, roundUp(needed, HUGE_PAGE)), bytes = usable + HUGE_PAGE;
    char* start = static_cast<char*>(mapPages(bytes));
    if (!start) outOfMemory();
    char* aligned = start + (-reinterpret_cast<uintptr_t>(start) & (HUGE_PAGE - 1));
    // An outsize buffer may be a table's gradient, of which few rows are ever touched.
    if (usable < OUTSIZE_BYTES) preferHugePages(aligned, usable);
    segments.emplace(start, Segment{bytes, aligned, true});
    addGap(aligned, usable);
    reserved += usable;
  }

  void unmapIfEmpty(Segments::iterator segment) {
    const Index usable = segment->second.bytes - HUGE_PAGE;
    if (!bySize.count({usable, segment->second.firstUsable})) return;
    removeGap(segment->second.firstUsable, usable);
    unmapPages(segment->first, segment->second.bytes);
    segments.erase(segment);
    reserved -= usable;
  }
};

/** Small blocks, which decoding lives on, come from a stack of spares per power of two. */
struct Heap {
  Arena arena;
  std::vector<float*> spares[SMALL_CLASSES];

  ~Heap() {
    for (auto& stack : spares) std::for_each(stack.begin(), stack.end(), freeBytes);
  }

  static int classOf(Index bytes) { return bytes <= LINE ? 0 : 64 - __builtin_clzll((bytes - 1) / LINE); }
  /** The extra lines keep buffers of power-of-two sizes from competing for the same cache sets. */
  static Index padded(Index bytes) { return roundUp(bytes, LINE) + 5 * LINE; }

  float* take(Index bytes) {
    if (!REUSE) return allocateAligned(bytes);
    if (bytes > SMALL_BYTES) return reinterpret_cast<float*>(arena.take(padded(bytes)));
    auto& stack = spares[classOf(bytes)];
    if (stack.empty()) return allocateAligned(LINE << classOf(bytes));
    float* data = stack.back();
    stack.pop_back();
    return data;
  }

  void give(float* data, Index bytes) {
    if (REUSE && bytes > SMALL_BYTES) arena.give(reinterpret_cast<char*>(data), padded(bytes));
    else if (REUSE && spares[classOf(bytes)].size() < SPARES_PER_CLASS) spares[classOf(bytes)].push_back(data);
    else freeBytes(data);
  }
};

struct ScratchStack {
  struct Level {
    float* data = nullptr;
    Index size = -1;
  };
  std::vector<Level> levels;
  size_t depth = 0;

  ~ScratchStack() {
    for (Level& level : levels) freeBytes(level.data);
  }

  float* push(Index count) {
    if (depth == levels.size()) levels.emplace_back();
    Level& level = levels[depth];
    if (!REUSE || count > level.size) {
      const Index size = REUSE ? count + count / 4 : count;
      float* data = allocateAligned(size * sizeof(float));
      freeBytes(level.data);
      level = {data, size};
    }
    depth++;
    return level.data;
  }
};

thread_local Heap heap;
thread_local ScratchStack scratchStack;

}  // namespace

void* takeBytes(Index bytes) { return heap.take(bytes); }
void giveBytes(void* start, Index bytes) { heap.give(static_cast<float*>(start), bytes); }

Block::Block(Index count) : size(count), data(heap.take(count * sizeof(float))) {}
Block::~Block() { heap.give(data, size * sizeof(float)); }

Scratch::Scratch(Index count) : data(scratchStack.push(count)) {}
Scratch::~Scratch() { scratchStack.depth--; }

Index reservedBytes() { return heap.arena.reserved; }
void trimHeap() { heap.arena.trim(false); }

}  // namespace emoe
