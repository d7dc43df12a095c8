// How a call fails. In WebAssembly the host throws, and destructors run as its exception passes.
#pragma once
#include "base.h"

#if !defined(__wasm__)
#include <cstdio>
#include <new>
#include <stdexcept>
#include <string>
#endif

namespace emoe {

#if defined(__wasm__)
#define FROM_HOST(name) __attribute__((import_module("host"), import_name(#name)))

FROM_HOST(refuse) __attribute__((noreturn)) void refuse(const char* problem);
FROM_HOST(refuseValue) __attribute__((noreturn)) void refuseValue(const char* name, const char* format, Index a, Index b);
FROM_HOST(outOfMemory) __attribute__((noreturn)) void outOfMemory();
#else
[[noreturn]] inline void refuse(const char* problem) { throw std::invalid_argument(problem); }

/** `format` holds `%td` twice. */
[[noreturn]] inline void refuseValue(const char* name, const char* format, Index a, Index b) {
  char text[100];
  std::snprintf(text, sizeof text, format, a, b);
  throw std::invalid_argument(std::string(name) + " " + text);
}

[[noreturn]] inline void outOfMemory() { throw std::bad_alloc(); }
#endif

inline void require(bool condition, const char* problem) {
  if (!condition) refuse(problem);
}

}  // namespace emoe
