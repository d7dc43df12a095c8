// What the Node-API and WebAssembly entry points share.
#include "call.h"
#include "threads.h"

namespace emoe {

const std::vector<const Binding*>& allBindings() {
  static const std::vector<const Binding*> all = [] {
    std::vector<const Binding*> found;
#if defined(EMOE_LEAN)
    // The linker then leaves out all that only training needs.
    const auto tables = {OP_BINDINGS, TENSOR_BINDINGS, REPLAY_BINDINGS};
#else
    const auto tables = {OP_BINDINGS, GRADIENT_BINDINGS, OPTIMIZER_BINDINGS, TENSOR_BINDINGS, REPLAY_BINDINGS};
#endif
    for (const Binding* binding : tables) {
      for (; binding->name; binding++) found.push_back(binding);
    }
    return found;
  }();
  return all;
}

void Caller::run(const Binding& binding) {
  struct Undo {
    Caller* failed;
    ~Undo() {
      if (!failed) return;
      for (int32_t handle : failed->outputs) failed->table.release(handle);
    }
  } undo{this};
  outputs.clear();
  Call call(arguments.data(), arguments.size(), table, outputs);
  {
    const FlushDenormals flush;
    binding.run(call);
  }
  record(binding, arguments.data(), arguments.size(), outputs);
  if (call.answer.empty()) results.assign(outputs.begin(), outputs.end());
  else results = std::move(call.answer);
  undo.failed = nullptr;
}

}  // namespace emoe
