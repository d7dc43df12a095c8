// One call of a binding: reads its arguments in order, checks them, and collects the buffers it makes.
#pragma once
#include "buffers.h"

namespace emoe {

/** A number or a typed array from JavaScript. */
struct Argument {
  enum Type { number, floats, ints, doubles, bytes, unknown };
  /** What the binding took it for, which a recording has to know. */
  enum Role { plain, handle, rowCount, result };

  Type type = unknown;
  double value = 0;
  void* data = nullptr;
  Index length = 0;
  Role role = plain;
};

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
  /** The handles that this call has made are added here. They are the caller's to free, also after an exception. */
  std::vector<int32_t>& outputs;
  /** What JavaScript gets in place of the outputs: one number, or a list of them. */
  std::vector<double> answer;

  Call(Argument* arguments, size_t count, BufferTable& table, std::vector<int32_t>& outputs)
      : table(table), outputs(outputs), position(arguments), end(arguments + count) {}

  bool hasMore() const { return position < end; }

  Argument& next() {
    require(hasMore(), "an argument is missing");
    return *position++;
  }

  Argument& next(Argument::Type type, const char* problem) {
    Argument& argument = next();
    require(argument.type == type, problem);
    return argument;
  }

  double number() { return next(Argument::number, "an argument is not a number").value; }

  Index size() {
    const double value = number();
    require(value >= 0 && value < 1e15 && value == Index(value), "a size is not a whole number from 0 up");
    return value;
  }

  bool flag() { return size() != 0; }

  /** The length of one axis. */
  Index extent(Index least = 0) {
    const Index value = size();
    require(value >= least, "an axis that must have elements is empty");
    require(value <= INT32_MAX, "an axis is too long");
    return value;
  }

  Buffer& buffer() {
    Buffer& found = table[extent()];
    position[-1].role = Argument::handle;
    return found;
  }

  /** Narrow weights are widened into a copy that lasts as long as the call. */
  Floats anyFloats() {
    if (!hasMore() || position->type != Argument::number) {
      const Argument& array = next(Argument::floats, "values must be a Float32Array");
      return {nullptr, static_cast<float*>(array.data), array.length};
    }
    Buffer& found = buffer();
    if (!found.isNarrow()) return {&found, found.data, found.size};
    float* wide = widened.emplace_back(std::make_unique<Block>(found.size))->data;
    widenRows(found.narrow, found.size / found.narrow.width, wide);
    return {nullptr, wide, found.size};
  }

  Floats sizedFloats(Index expected, const char* name) {
    const Floats result = anyFloats();
    checkLength(name, result.size, expected);
    return result;
  }

  float* floats(Index expected, const char* name) { return sizedFloats(expected, name).dense(); }

  /** For trailing arguments that may be left out. */
  const float* optionalFloats(Index expected, const char* name) { return hasMore() ? floats(expected, name) : nullptr; }

  /** Narrow weights stay so if the kernel can read them. */
  Weights weights(Index rowCount, Index width, const char* name, bool mayBeNarrow = true) {
    if (mayBeNarrow && hasMore() && position->type == Argument::number) {
      const Buffer& found = buffer();
      checkLength(name, found.size, times(rowCount, width));
      if (found.isNarrow() && found.narrow.width == width) return found.narrow;
      position--;
    }
    return {floats(times(rowCount, width), name), width};
  }

  /** Reads a row count, a width and the data. */
  Rows rows(const char* name, Index leastWidth = 1) {
    const Index rowCount = extent(), width = extent(leastWidth);
    position[-2].role = Argument::rowCount;
    return {rowCount, width, floats(times(rowCount, width), name)};
  }

  int32_t* ints(Index expected, const char* name) {
    const Argument& array = next(Argument::ints, "indices must be an Int32Array");
    checkLength(name, array.length, expected);
    return static_cast<int32_t*>(array.data);
  }

  /** An array that the kernel fills. */
  int32_t* resultInts(Index expected) {
    int32_t* data = ints(expected, "the result");
    position[-1].role = Argument::result;
    return data;
  }

  /** Integers from 0 to `bound - 1`. */
  const int32_t* indices(Index expected, Index bound, const char* name) {
    const int32_t* data = ints(expected, name);
    for (Index i = 0; i < expected; i++) {
      if (data[i] < 0 || data[i] >= bound) refuseValue(name, "holds %td, outside 0 to %td", data[i], bound - 1);
    }
    return data;
  }

  /** Indices that never decrease. */
  const int32_t* ascending(Index expected, Index bound, const char* name) {
    const int32_t* data = indices(expected, bound, name);
    for (Index i = 1; i < expected; i++) {
      if (data[i] < data[i - 1]) refuseValue(name, "falls from %td to %td", data[i - 1], data[i]);
    }
    return data;
  }

  Buffer& view(std::shared_ptr<Storage> storage, float* data, Index length) {
    outputs.push_back(table.add(std::move(storage), data, length));
    return table[outputs.back()];
  }

  Buffer& outputBuffer(Index length) {
    auto storage = newStorage(length);
    float* data = storage->data;
    return view(std::move(storage), data, length);
  }

  float* output(Index length) { return outputBuffer(length).data; }

  Buffer& sparseOutput(Index rowCount, Index width) {
    Buffer& made = outputBuffer(times(rowCount, width));
    made.live.resize(rowCount);
    return made;
  }

  static void checkLength(const char* name, Index length, Index expected) {
    if (length != expected) refuseValue(name, "has %td elements where %td are needed", length, expected);
  }

 private:
  Argument *position, *const end;
  std::vector<std::unique_ptr<Block>> widened;
};

struct Binding {
  /** What a recording does with a call. */
  enum Replay { repeat, ignore, impossible };

  const char* name;
  void (*run)(Call&);
  Replay replay = repeat;
};

/** One JavaScript thread's buffers, and the lists that its calls reuse. */
struct Caller {
  BufferTable table;
  std::vector<Argument> arguments;
  std::vector<int32_t> outputs;
  /** For JavaScript: the call's answer, or else its outputs. */
  std::vector<double> results;

  /** Calls a binding with `arguments`. If it fails, the buffers that it made are freed. */
  void run(const Binding& binding);
};

/** Each ends with an entry that has no name. */
extern const Binding OP_BINDINGS[], GRADIENT_BINDINGS[], OPTIMIZER_BINDINGS[], TENSOR_BINDINGS[], REPLAY_BINDINGS[];

/** All of them, in a fixed order. */
const std::vector<const Binding*>& allBindings();

/** Adds a finished call to this thread's recording, if one is being made. */
void record(const Binding& binding, const Argument* arguments, size_t count, const std::vector<int32_t>& outputs);

}  // namespace emoe
