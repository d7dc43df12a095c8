// The Node-API entry point.
#include <node_api.h>

#include "call.h"

namespace emoe {
namespace {

struct ThreadState : Caller {
  Index reportedBytes = 0;
  std::vector<napi_value> values;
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

Argument argumentOf(napi_env env, napi_value value) {
  if (double number; napi_get_value_double(env, value, &number) == napi_ok) return {Argument::number, number};
  napi_typedarray_type type;
  size_t length;
  void* data;
  if (napi_get_typedarray_info(env, value, &type, &length, &data, nullptr, nullptr) != napi_ok) return {};
  switch (type) {
    case napi_float32_array: return {Argument::floats, 0, data, Index(length)};
    case napi_int32_array: return {Argument::ints, 0, data, Index(length)};
    case napi_float64_array: return {Argument::doubles, 0, data, Index(length)};
    case napi_uint8_array: return {Argument::bytes, 0, data, Index(length)};
    default: return {};
  }
}

/** One number as it is, several as an array, and none as undefined. */
napi_value resultOf(napi_env env, const std::vector<double>& numbers) {
  napi_value result = nullptr;
  if (numbers.size() > 1) napi_create_array_with_length(env, numbers.size(), &result);
  for (size_t i = 0; i < numbers.size(); i++) {
    napi_value number;
    napi_create_double(env, numbers[i], &number);
    if (numbers.size() == 1) return number;
    napi_set_element(env, result, i, number);
  }
  return result;
}

napi_value invoke(napi_env env, napi_callback_info info) {
  ThreadState& state = threadState;
  void* data;
  size_t count = 0;
  napi_get_cb_info(env, info, &count, nullptr, nullptr, &data);
  const Binding& binding = *static_cast<const Binding*>(data);
  try {
    state.values.resize(count);
    state.arguments.resize(count);
    napi_get_cb_info(env, info, &count, state.values.data(), nullptr, nullptr);
    for (size_t i = 0; i < count; i++) state.arguments[i] = argumentOf(env, state.values[i]);
    state.run(binding);
    reportMemory(env, state);
    return resultOf(env, state.results);
  } catch (const std::bad_alloc&) {
    napi_throw_range_error(env, nullptr, (std::string(binding.name) + ": out of memory").c_str());
  } catch (const std::exception& error) {
    napi_throw_error(env, nullptr, (std::string(binding.name) + ": " + error.what()).c_str());
  }
  return nullptr;
}

napi_value onlyArgument(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value value;
  napi_get_cb_info(env, info, &count, &value, nullptr, nullptr);
  return value;
}

/** A Float32Array on the memory of a handle. Undefined if that is not plain float32, or the engine refuses. */
napi_value borrow(napi_env env, napi_callback_info info) {
  napi_value memory, array = nullptr;
  try {
    Buffer& buffer = threadState.table[int32_t(argumentOf(env, onlyArgument(env, info)).value)];
    if (buffer.isNarrow() || buffer.size == 0) return nullptr;
    float* data = buffer.dense();
    buffer.live.clear();
    if (napi_create_external_arraybuffer(env, data, buffer.size * sizeof(float), nullptr, nullptr, &memory) == napi_ok) {
      napi_create_typedarray(env, napi_float32_array, buffer.size, memory, 0, &array);
    }
  } catch (const std::exception& error) {
    napi_throw_error(env, nullptr, error.what());
  }
  return array;
}

napi_value giveBack(napi_env env, napi_callback_info info) {
  napi_value memory;
  if (napi_get_typedarray_info(env, onlyArgument(env, info), nullptr, nullptr, nullptr, &memory, nullptr) == napi_ok) {
    napi_detach_arraybuffer(env, memory);
  }
  return nullptr;
}

void addFunction(napi_env env, napi_value exports, const char* name, napi_callback callback, const void* data = nullptr) {
  napi_value function;
  napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, const_cast<void*>(data), &function);
  napi_set_named_property(env, exports, name, function);
}

}  // namespace
}  // namespace emoe

NAPI_MODULE_INIT() {
  using namespace emoe;
  for (const Binding* binding : allBindings()) addFunction(env, exports, binding->name, invoke, binding);
  addFunction(env, exports, "borrow", borrow);
  addFunction(env, exports, "giveBack", giveBack);
  return exports;
}
