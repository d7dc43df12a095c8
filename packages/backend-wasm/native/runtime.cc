// The little that the kernels need of a C and C++ runtime. The module links no library.
#include <cmath>
#include <cstdlib>
#include <exception>

#include "failure.h"

FROM_HOST(log) double hostLog(double x);
FROM_HOST(pow) double hostPow(double x, double y);

extern "C" {

double log(double x) { return hostLog(x); }
float logf(float x) { return hostLog(x); }
double pow(double x, double y) { return hostPow(x, y); }

// Each of these is one bulk-memory instruction.
void* memcpy(void* to, const void* from, size_t bytes) { return __builtin_memcpy(to, from, bytes); }
void* memmove(void* to, const void* from, size_t bytes) { return __builtin_memmove(to, from, bytes); }
void* memset(void* to, int value, size_t bytes) { return __builtin_memset(to, value, bytes); }

/** The containers call this where they would throw. */
void abort() { emoe::refuse("a list is too long, or an index lies outside it"); }

// Static and thread-local objects last as long as the module.
int __cxa_atexit(void (*)(void*), void*, void*) { return 0; }
int __cxa_thread_atexit(void (*)(void*), void*, void*) { return 0; }

void __cxa_pure_virtual() { __builtin_trap(); }

}  // extern "C"

void std::terminate() noexcept { __builtin_trap(); }
