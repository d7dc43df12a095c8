// One call from JavaScript: reads its arguments in order, checks them, and collects the buffers it makes.
#pragma once
#include <node_api.h>

#include <cstdio>
#include <string>

#include "buffers.h"

namespace emoe {

/** Floats from a handle, or from a Float32Array, in which case there is no `buffer`. */
struct Floats {
  Buffer* buffer;
  float* data;
  Index size;

  float* dense() const { return buffer ? buffer->dense() : data; }
  /** The flags of live rows, if there are exactly so many. */
  const uint8_t* live(Index rows) const {
    return buffer && rows > 0 && Index(buffer->live.size()) == rows ? buffer->live.data() : nullptr;
  }
  Index flaggedRows() const { return buffer ? buffer->live.size() : 0; }
};

/** The product of sizes, refused long before it could overflow. */
inline Index times(Index a, Index b, Index c = 1) {
  require(double(a) * b < 1e15 && double(a) * b * c < 1e15, "a tensor is too large");
  return a * b * c;
}

class Call {
 public:
  BufferTable& table;

  Call(napi_env env, napi_callback_info info, BufferTable& table) : table(table), env(env) {
    napi_get_cb_info(env, info, &count, few, nullptr, nullptr);
    if (count <= FEW) return;
    many.resize(count);
    values = many.data();
    napi_get_cb_info(env, info, &count, values, nullptr, nullptr);
  }

  /** Frees the outputs of a call that failed. */
  ~Call() {
    for (int32_t handle : outputs) table.release(handle);
  }

  bool hasMore() const { return position < count; }

  double number() {
    double value;
    require(napi_get_value_double(env, next(), &value) == napi_ok, "an argument is not a number");
    return value;
  }

  Index size() {
    const double value = number();
    require(value >= 0 && value < 1e15 && value == Index(value), "a size is not a whole number from 0 up");
    return value;
  }

  /** The length of one axis. */
  Index extent(Index least = 0) {
    const Index value = size();
    require(value >= least, "an axis that must have elements is empty");
    require(value <= INT32_MAX, "an axis is too long");
    return value;
  }

  Floats anyFloats() {
    const napi_value value = next();
    if (int32_t handle; napi_get_value_int32(env, value, &handle) == napi_ok) {
      Buffer& buffer = table[handle];
      return {&buffer, buffer.data, buffer.size};
    }
    Index length;
    void* data = typedArray(value, napi_float32_array, length);
    return {nullptr, static_cast<float*>(data), length};
  }

  Floats sizedFloats(Index expected, const char* name) {
    const Floats result = anyFloats();
    checkLength(name, result.size, expected);
    return result;
  }

  float* floats(Index expected, const char* name) { return sizedFloats(expected, name).dense(); }

  /** For trailing arguments that may be left out. */
  const float* optionalFloats(Index expected, const char* name) { return hasMore() ? floats(expected, name) : nullptr; }

  /** Reads a row count, a width and the data. */
  Rows rows(const char* name, Index leastWidth = 1) {
    const Index rowCount = extent(), width = extent(leastWidth);
    return {rowCount, width, floats(times(rowCount, width), name)};
  }

  int32_t* ints(Index expected, const char* name) {
    Index length;
    void* data = typedArray(next(), napi_int32_array, length);
    checkLength(name, length, expected);
    return static_cast<int32_t*>(data);
  }

  /** Integers from 0 to `bound - 1`. */
  const int32_t* indices(Index expected, Index bound, const char* name) {
    const int32_t* data = ints(expected, name);
    for (Index i = 0; i < expected; i++) {
      if (data[i] < 0 || data[i] >= bound) fail(name, "holds %td, outside 0 to %td", data[i], bound - 1);
    }
    return data;
  }

  /** Indices that never decrease. */
  const int32_t* ascending(Index expected, Index bound, const char* name) {
    const int32_t* data = indices(expected, bound, name);
    for (Index i = 1; i < expected; i++) {
      if (data[i] < data[i - 1]) fail(name, "falls from %td to %td", data[i - 1], data[i]);
    }
    return data;
  }

  Buffer& view(std::shared_ptr<Storage> storage, float* data, Index length) {
    outputs.push_back(table.add(std::move(storage), data, length));
    return table[outputs.back()];
  }

  Buffer& outputBuffer(Index length) {
    const auto storage = std::make_shared<Storage>(length);
    return view(storage, storage->data, length);
  }

  float* output(Index length) { return outputBuffer(length).data; }

  Buffer& sparseOutput(Index rowCount, Index width) {
    Buffer& buffer = outputBuffer(times(rowCount, width));
    buffer.live.resize(rowCount);
    return buffer;
  }

  void answer(double value) { napi_create_double(env, value, &result); }

  /** What JavaScript gets: the answer, or the handle of the one output, or an array of handles. */
  napi_value finish() {
    if (outputs.size() == 1) napi_create_int32(env, outputs[0], &result);
    if (outputs.size() > 1) {
      napi_create_array_with_length(env, outputs.size(), &result);
      for (size_t i = 0; i < outputs.size(); i++) {
        napi_value handle;
        napi_create_int32(env, outputs[i], &handle);
        napi_set_element(env, result, i, handle);
      }
    }
    outputs.clear();
    return result;
  }

 private:
  static constexpr size_t FEW = 16;
  const napi_env env;
  napi_value few[FEW], *values = few, result = nullptr;
  std::vector<napi_value> many;
  size_t count = FEW, position = 0;
  std::vector<int32_t> outputs;

  napi_value next() {
    require(hasMore(), "an argument is missing");
    return values[position++];
  }

  void* typedArray(napi_value value, napi_typedarray_type wanted, Index& length) {
    napi_typedarray_type type;
    size_t elements;
    void* data;
    const napi_status status = napi_get_typedarray_info(env, value, &type, &elements, &data, nullptr, nullptr);
    require(status == napi_ok && type == wanted,
            wanted == napi_int32_array ? "indices must be an Int32Array" : "values must be a Float32Array");
    length = elements;
    return data;
  }

  [[noreturn]] static void fail(const char* name, const char* format, Index a, Index b) {
    char text[100];
    std::snprintf(text, sizeof text, format, a, b);
    throw std::invalid_argument(std::string(name) + " " + text);
  }

  static void checkLength(const char* name, Index length, Index expected) {
    if (length != expected) fail(name, "has %td elements where %td are needed", length, expected);
  }
};

struct Binding {
  const char* name;
  void (*run)(Call&);
};

/** Both end with an entry that has no name. */
extern const Binding OP_BINDINGS[], TENSOR_BINDINGS[];

}  // namespace emoe
