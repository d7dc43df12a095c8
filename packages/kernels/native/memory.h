// Uninitialised, 64-byte aligned memory that is reused from op to op.
#pragma once
#include "base.h"

namespace emoe {

/** The heap of the JavaScript thread, for what is not a `Block`. */
void* takeBytes(Index bytes);
void giveBytes(void* start, Index bytes);

/** Floats from the heap of the JavaScript thread: tensors, and temporaries that tasks share. Not for use in a task. */
class Block {
 public:
  explicit Block(Index count);
  ~Block();
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;

  const Index size;
  float* const data;
};

/** A task's own working space, from a stack that belongs to its thread and so stays in that core's cache. */
class Scratch {
 public:
  explicit Scratch(Index count);
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  float* const data;
};

/** Bytes that this thread's heap holds from the system, in use or not. */
Index reservedBytes();

/** Gives back the parts of the heap that have stayed empty since the previous call. */
void trimHeap();

}  // namespace emoe
