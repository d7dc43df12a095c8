// The float32 data of tensors, which JavaScript knows only by handle.
#pragma once
#include <memory>

#include "failure.h"
#include "kernels.h"
#include "memory.h"

namespace emoe {

struct Storage : Block {
  using Block::Block;
  /** The end of what buffers can see. A key/value cache grows into the room after it. */
  Index used = size;
};

/** Decoding makes dozens of storages for each byte, and the heap's stacks of spares are faster than `new`. */
template <class T>
struct FromHeap {
  using value_type = T;
  FromHeap() = default;
  template <class Other>
  FromHeap(const FromHeap<Other>&) {}
  T* allocate(size_t count) { return static_cast<T*>(takeBytes(count * sizeof(T))); }
  void deallocate(T* start, size_t count) { giveBytes(start, count * sizeof(T)); }
};

inline std::shared_ptr<Storage> newStorage(Index size) { return std::allocate_shared<Storage>(FromHeap<Storage>(), size); }

struct Buffer {
  std::shared_ptr<Storage> storage;
  float* data = nullptr;
  Index size = 0;
  /** Empty, or a flag for each of so many equal rows: 0 where the row stands for zeros. */
  std::vector<uint8_t> live;
  bool deadRowsZeroed = false;
  /** Set for weights that are stored in fewer bits. `data` is then null, and `size` counts their values. */
  Weights narrow{nullptr, 0};

  bool isNarrow() const { return narrow.data; }
  Rows rows() const { return {Index(live.size()), size / Index(live.size()), data}; }

  /** The data with every row written. */
  float* dense() {
    if (!live.empty() && !deadRowsZeroed) zeroDeadRows(rows().count, rows().width, live.data(), data);
    deadRowsZeroed = true;
    return data;
  }
};

class BufferTable {
 public:
  // Thread-local objects end in reverse order of first use, and the heap must outlive these buffers.
  BufferTable() { reservedBytes(); }

  int32_t add(std::shared_ptr<Storage> storage, float* data, Index size) {
    if (vacant.empty()) {
      buffers.push_back(std::make_unique<Buffer>());
      vacant.push_back(buffers.size() - 1);
    }
    const int32_t handle = vacant.back();
    vacant.pop_back();
    *buffers[handle] = {std::move(storage), data, size, {}, false};
    return handle;
  }

  Buffer& operator[](int32_t handle) {
    require(size_t(handle) < buffers.size() && buffers[handle]->storage, "a tensor has been disposed");
    return *buffers[handle];
  }

  void release(int32_t handle) {
    (*this)[handle] = {};
    vacant.push_back(handle);
  }

 private:
  std::vector<std::unique_ptr<Buffer>> buffers;
  std::vector<int32_t> vacant;
};

}  // namespace emoe
