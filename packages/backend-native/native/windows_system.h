// What posix_system.h gives, on Windows.
#pragma once
#include <malloc.h>

#include "base.h"

// Declared here, since the macros of <windows.h> take names that the kernels use.
extern "C" __declspec(dllimport) void* VirtualAlloc(void* address, size_t bytes, unsigned long type, unsigned long access);
extern "C" __declspec(dllimport) int VirtualFree(void* address, size_t bytes, unsigned long type);

namespace emoe {

constexpr unsigned long COMMIT_AND_RESERVE = 0x3000, RELEASE = 0x8000, READ_AND_WRITE = 4;

inline void* allocateBytes(Index bytes, Index alignment) { return _aligned_malloc(bytes, alignment); }
inline void freeBytes(void* memory) { _aligned_free(memory); }

inline void* mapPages(Index bytes) { return VirtualAlloc(nullptr, bytes, COMMIT_AND_RESERVE, READ_AND_WRITE); }
inline void unmapPages(void* start, Index) { VirtualFree(start, 0, RELEASE); }
/** Large pages take a privilege that programs seldom have. */
inline void preferHugePages(void*, Index) {}

struct SignalsBlocked {};

}  // namespace emoe
