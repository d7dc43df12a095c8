// The optimisers as JavaScript calls them; kernel-glue/src/kernels/optimizers.ts lists the arguments.
#include "call.h"

namespace emoe {
namespace {

float* writable(Call& call, Index size, const char* name) {
  const Floats floats = call.sizedFloats(size, name);
  require(floats.buffer && floats.buffer->storage.use_count() == 1, "a variable shares its memory");
  floats.dense();
  floats.buffer->live.clear();
  return floats.data;
}

/** A number of sparse rows or 0, and a gradient. */
AdamWSlot readGradient(Call& call) {
  const Index sparseRows = call.extent(), rows = greater(1, sparseRows);
  const Floats gradient = call.anyFloats();
  require(gradient.size % rows == 0, "a gradient does not have whole rows");
  const uint8_t* live = gradient.live(sparseRows);
  return {{rows, gradient.size / rows, live ? gradient.data : gradient.dense()}, live, sparseRows > 0};
}

void runAdamW(Call& call) {
  const AdamWSettings settings{call.number(), call.number(), call.number(), call.number(), call.number()};
  std::vector<AdamWSlot> slots;
  for (Index others = call.extent(); others > 0; others--) slots.push_back(readGradient(call));
  while (call.hasMore()) {
    AdamWSlot& slot = slots.emplace_back(readGradient(call));
    slot.value = writable(call, slot.gradient.size(), "a value");
    slot.mean = writable(call, slot.gradient.size(), "a mean");
    slot.variance = writable(call, slot.gradient.size(), "a variance");
    slot.learningRate = call.number();
    slot.weightDecay = call.number();
  }
  *call.output(1) = adamW(slots, settings);
}

void runMuon(Call& call) {
  const MuonSettings settings{call.number(), call.number(), call.flag()};
  std::vector<MuonSlot> slots;
  while (call.hasMore()) {
    const Index count = call.extent(), rows = call.extent(1), columns = call.extent(1);
    const Index down = call.extent(1), across = call.extent(1), size = times(count, rows, columns);
    require(count % times(down, across) == 0, "the matrices do not make whole blocks");
    const Index turns = call.extent(1), turn = call.extent();
    const bool sparse = call.flag();
    const Floats gradient = call.sizedFloats(size, "a gradient");
    const uint8_t* live = sparse ? gradient.live(count) : nullptr;
    slots.push_back({count, rows, columns, live ? gradient.data : gradient.dense(), live, sparse,
                     writable(call, size, "a value"), writable(call, size, "a mean"), call.number(), call.number(),
                     down, across, turns, turn});
  }
  muon(slots, settings);
}

}  // namespace

const Binding OPTIMIZER_BINDINGS[] = {
    {"adamW", runAdamW, Binding::impossible},
    {"muon", runMuon, Binding::impossible},
    {nullptr, nullptr},
};

}  // namespace emoe
