// Records calls of the bindings on a tape, and runs a tape again on other inputs without returning to JavaScript.
// A tape is a list of numbers that JavaScript keeps: for each call its binding, its number of arguments, and a source
// and a value for each. It ends with END and the buffers to hand back. The bindings check everything again.
#include <map>
#include <optional>
#include <set>

#include "call.h"

namespace emoe {
namespace {

constexpr double END = -1;

enum Source {
  CONSTANT,
  /** A handle that outlives the tape. */
  WEIGHT,
  /** By its number among the inputs, and among the buffers and the arrays that calls have made. */
  INPUT,
  MADE_BUFFER,
  MADE_ARRAY,
  /** A new array of so many integers. */
  NEW_ARRAY,
  /** However many rows the buffer two places on has. */
  ROW_COUNT,
};

struct Recording {
  using Place = std::pair<Source, double>;
  std::vector<double> tape;
  std::map<int32_t, Place> buffers;
  std::map<std::pair<void*, Index>, Place> arrays;
  std::set<int32_t> weights;
  Index madeBuffers = 0, madeArrays = 0;
  /** A call depended on something that a replay would not have. */
  bool spoilt = false;

  void addInput(const Argument& input, Index index) {
    if (input.type == Argument::number) spoilt |= !buffers.emplace(input.value, Place{INPUT, index}).second;
    else arrays.emplace(std::pair{input.data, input.length}, Place{INPUT, index});
  }

  Place placeOfBuffer(int32_t handle) {
    if (const auto known = buffers.find(handle); known != buffers.end()) return known->second;
    weights.insert(handle);
    return {WEIGHT, handle};
  }

  Place placeOf(const Argument* argument) {
    const std::pair array{argument->data, argument->length};
    if (argument->role == Argument::handle) return placeOfBuffer(argument->value);
    if (argument->role == Argument::rowCount && argument[2].role == Argument::handle) return {ROW_COUNT, 0};
    if (argument->type == Argument::number) return {CONSTANT, argument->value};
    if (argument->role == Argument::result) {
      arrays[array] = {MADE_ARRAY, madeArrays++};
      return {NEW_ARRAY, argument->length};
    }
    spoilt |= !arrays.count(array);
    return arrays[array];
  }

  void write(Place place) { tape.insert(tape.end(), {double(place.first), place.second}); }
};

thread_local std::optional<Recording> recording;

void startRecording(Call& call) {
  recording.emplace();
  for (Index index = 0; call.hasMore(); index++) recording->addInput(call.next(), index);
}

/** Takes the weights that the calls were allowed to read, then the results. Answers nothing if it cannot be replayed. */
void finishRecording(Call& call) {
  require(recording.has_value(), "nothing is being recorded");
  Recording made = std::move(*recording);
  recording.reset();
  std::set<int32_t> allowed;
  for (Index left = call.extent(); left > 0; left--) allowed.insert(call.extent());
  made.tape.push_back(END);
  while (call.hasMore()) made.write(made.placeOfBuffer(call.extent()));
  const bool known = std::includes(allowed.begin(), allowed.end(), made.weights.begin(), made.weights.end());
  if (known && !made.spoilt) call.answer = std::move(made.tape);
}

/** Kept from one replay to the next, since allocating them costs as much as several ops. */
struct PlayerLists {
  std::vector<Argument> inputs, arguments;
  std::vector<int32_t> made;
};
thread_local PlayerLists playerLists;

class Player {
 public:
  Player(const Argument& tape, Call& call)
      : at(static_cast<const double*>(tape.data)), end(at + tape.length), table(call.table) {
    inputs.clear();
    while (call.hasMore()) inputs.push_back(call.next());
  }

  ~Player() {
    // Last to first, so that the next replay is given the same memory for the same job.
    for (auto handle = made.rbegin(); handle != made.rend(); ++handle) table.release(*handle);
    made.clear();
  }

  void runCalls() {
    const std::vector<const Binding*>& bindings = allBindings();
    for (double code; (code = read()) != END;) {
      const Binding& binding = *bindings.at(code);
      require(binding.replay == Binding::repeat, "the tape is damaged");
      arguments.resize(size_t(read()));
      for (Argument& argument : arguments) argument = readArgument();
      for (size_t i = 0; i + 2 < arguments.size(); i++) {
        if (arguments[i].role != Argument::rowCount) continue;
        arguments[i].value = table[arguments[i + 2].value].size / greater(1, arguments[i + 1].value);
      }
      Call call(arguments.data(), arguments.size(), table, made);
      binding.run(call);
    }
  }

  bool hasResult() const { return at < end; }
  Buffer& nextResult() { return table[readArgument().value]; }

 private:
  const double *at, *const end;
  BufferTable& table;
  std::vector<Argument>&inputs = playerLists.inputs, &arguments = playerLists.arguments;
  std::vector<int32_t>& made = playerLists.made;
  std::vector<std::vector<int32_t>> arrays;

  double read() {
    require(at < end, "the tape is damaged");
    return *at++;
  }

  static Argument argumentOf(std::vector<int32_t>& ints) { return {Argument::ints, 0, ints.data(), Index(ints.size())}; }

  Argument readArgument() {
    const int source = read();
    const double value = read();
    switch (source) {
      case INPUT: return inputs.at(value);
      case MADE_BUFFER: return {Argument::number, double(made.at(value))};
      case MADE_ARRAY: return argumentOf(arrays.at(value));
      case NEW_ARRAY: return argumentOf(arrays.emplace_back(size_t(value)));
      case ROW_COUNT: return {Argument::number, 0, nullptr, 0, Argument::rowCount};
      default: return {Argument::number, value};
    }
  }
};

/** Takes a tape, an array for the handle and the size of each result, and the inputs. */
void replay(Call& call) {
  const Argument& tape = call.next(Argument::doubles, "the tape must be a Float64Array");
  const Argument& results = call.next(Argument::ints, "the results must be an Int32Array");
  Player player(tape, call);
  player.runCalls();
  int32_t* to = static_cast<int32_t*>(results.data);
  for (Index i = 0; player.hasResult(); i += 2) {
    Buffer& result = player.nextResult();
    require(i + 2 <= results.length && result.size <= INT32_MAX && !result.isNarrow(), "a result does not fit");
    to[i + 1] = call.view(result.storage, result.dense(), result.size).size;
    to[i] = call.outputs.back();
  }
  call.outputs.clear();
}

}  // namespace

void record(const Binding& binding, const Argument* arguments, size_t count, const std::vector<int32_t>& outputs) {
  if (!recording || binding.replay == Binding::ignore) return;
  recording->spoilt |= binding.replay == Binding::impossible;
  const std::vector<const Binding*>& bindings = allBindings();
  const Index code = std::find(bindings.begin(), bindings.end(), &binding) - bindings.begin();
  recording->tape.insert(recording->tape.end(), {double(code), double(count)});
  for (size_t i = 0; i < count; i++) recording->write(recording->placeOf(arguments + i));
  for (int32_t handle : outputs) recording->buffers[handle] = {MADE_BUFFER, recording->madeBuffers++};
}

const Binding REPLAY_BINDINGS[] = {
    {"startRecording", startRecording, Binding::ignore},
    {"finishRecording", finishRecording, Binding::ignore},
    {"replay", replay, Binding::impossible},
    {nullptr, nullptr},
};

}  // namespace emoe
