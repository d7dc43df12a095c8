// The WebAssembly entry point. src/instance.ts and src/calls.ts are the other side.
#include "call.h"
#include "system.h"

namespace emoe {

thread_local bool maySleep = true;

namespace {

Caller& caller() {
  static Caller only;
  return only;
}

}  // namespace

TO_HOST(allocate) void* allocateForHost(double bytes) {
  void* memory = allocateBytes(bytes);
  if (!memory) outOfMemory();
  return memory;
}
TO_HOST(free) void freeForHost(void* memory) { freeBytes(memory); }

TO_HOST(forbidSleep) void forbidSleep() { maySleep = false; }
TO_HOST(serve) void serveForHost(void (*serve)(void*, int), void* pool, int self) { serve(pool, self); }
TO_HOST(runTask) void runTask(void (*task)(const void*, Index), const void* context, Index index) { task(context, index); }

/** Null after the last. */
TO_HOST(bindingName) const char* bindingName(size_t binding) {
  return binding < allBindings().size() ? allBindings()[binding]->name : nullptr;
}

/** Each argument is three numbers: its type, its value or address, and its length. Returns how many results there are. */
TO_HOST(invoke) size_t invokeBinding(size_t binding, const double* from, size_t count) {
  caller().arguments.resize(count);
  for (Argument& argument : caller().arguments) {
    const auto type = Argument::Type(int(from[0]));
    if (type == Argument::number) argument = {type, from[1]};
    else argument = {type, 0, reinterpret_cast<void*>(uintptr_t(from[1])), Index(from[2])};
    from += 3;
  }
  caller().run(*allBindings()[binding]);
  return caller().results.size();
}

TO_HOST(result) double resultOfCall(size_t index) { return caller().results[index]; }

}  // namespace emoe
