// The Node-API entry point.
#include "call.h"
#include "threads.h"

namespace emoe {
namespace {

struct ThreadState {
  BufferTable table;
  Index reportedBytes = 0;
};
thread_local ThreadState threadState;

/** Tells V8 what the heap holds, so that its growth prompts the collection of arrays that were copied into it. */
void reportMemory(napi_env env, ThreadState& state) {
  const Index change = reservedBytes() - state.reportedBytes;
  if (change == 0) return;
  state.reportedBytes += change;
  int64_t total;
  napi_adjust_external_memory(env, change, &total);
}

napi_value invoke(napi_env env, napi_callback_info info) {
  void* data;
  napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &data);
  const Binding& binding = *static_cast<const Binding*>(data);
  try {
    ThreadState& state = threadState;
    Call call(env, info, state.table);
    {
      const FlushDenormals flush;
      binding.run(call);
    }
    reportMemory(env, state);
    return call.finish();
  } catch (const std::bad_alloc&) {
    napi_throw_range_error(env, nullptr, (std::string(binding.name) + ": out of memory").c_str());
  } catch (const std::exception& error) {
    napi_throw_error(env, nullptr, (std::string(binding.name) + ": " + error.what()).c_str());
  }
  return nullptr;
}

}  // namespace
}  // namespace emoe

NAPI_MODULE_INIT() {
  for (const emoe::Binding* binding : {emoe::OP_BINDINGS, emoe::TENSOR_BINDINGS}) {
    for (; binding->name; binding++) {
      napi_value function;
      void* data = const_cast<emoe::Binding*>(binding);
      napi_create_function(env, binding->name, NAPI_AUTO_LENGTH, emoe::invoke, data, &function);
      napi_set_named_property(env, exports, binding->name, function);
    }
  }
  return exports;
}
