// Memory, threads and stock ops as JavaScript calls them; kernel-glue/src/addon.ts lists the arguments.
#include <cmath>

#include "call.h"
#include "gemm.h"
#include "threads.h"

namespace emoe {
namespace {

/** Keeps dead rows dead where the dense result would hold +0 in them. */
bool combineSparse(Call& call, Arithmetic op, const Floats& a, const Floats& b) {
  const Index rows = a.flaggedRows();
  if (rows == 0) return false;
  const Rows x = a.buffer->rows();
  if (op == Arithmetic::add && a.size == b.size && b.live(rows)) {
    Buffer& y = call.sparseOutput(rows, x.width);
    addSparse(x, a.live(rows), b.data, b.live(rows), y.data, y.live.data());
    return true;
  }
  if (op != Arithmetic::multiply || b.size != 1) return false;
  const float factor = *b.dense();
  if (!std::isfinite(factor) || std::signbit(factor)) return false;
  Buffer& y = call.sparseOutput(rows, x.width);
  y.live = a.buffer->live;
  scaleSparse(x, y.live.data(), factor, y.data);
  return true;
}

void combine(Call& call) {
  const Index code = call.size();
  require(code <= Index(Arithmetic::divide), "the operation is unknown");
  const Arithmetic op = Arithmetic(code);
  const Floats a = call.anyFloats(), b = call.anyFloats();
  require(a.size == b.size || a.size == 1 || b.size == 1, "the sizes differ");
  if (combineSparse(call, op, a, b) || combineSparse(call, op, b, a)) return;
  const Index size = a.size == 1 ? b.size : a.size;
  elementwise(op, a.dense(), a.size != 1, b.dense(), b.size != 1, size, call.output(size));
}

/** Takes a dtype, rows, a width, the stored bytes and, for int8, each row's scale. */
void storeWeights(Call& call) {
  const Index code = call.size(), rows = call.extent(1), width = call.extent(1);
  require(code <= Index(Dtype::int8), "the dtype is unknown");
  const Dtype dtype = Dtype(code);
  const Argument& bytes = call.next(Argument::bytes, "the weights must be a Uint8Array");
  Call::checkLength("the weights", bytes.length, times(rows, width, bytesPer(dtype)));
  const Index valueFloats = ceilDiv(bytes.length, 4), scaleCount = dtype == Dtype::int8 ? rows : 0;
  const float* scales = scaleCount ? call.floats(rows, "the scales") : nullptr;
  Buffer& buffer = call.outputBuffer(valueFloats + scaleCount);
  std::memcpy(buffer.data, bytes.data, bytes.length);
  if (dtype == Dtype::float32) return;
  if (scales) copyFloats(scales, rows, buffer.data + valueFloats);
  buffer.narrow = {buffer.data, width, dtype, scales ? buffer.data + valueFloats : nullptr};
  buffer.data = nullptr;
  buffer.size = rows * width;
}

}  // namespace

const Binding TENSOR_BINDINGS[] = {
    {"setThreads", [](Call& call) { setThreadCount(call.extent(1)); }, Binding::ignore},
    {"release", [](Call& call) { call.table.release(call.extent()); }, Binding::ignore},
    {"trim", [](Call&) { trimHeap(); }, Binding::ignore},
    {"reservedBytes", [](Call& call) { call.answer = {double(reservedBytes())}; }, Binding::ignore},
    {"bfloat16Speedup", [](Call& call) { call.answer = {bfloat16Speedup()}; }, Binding::ignore},
    {"isWritable", [](Call& call) {
       const Buffer& buffer = call.buffer();
       call.answer = {double(buffer.storage.use_count() == 1 && !buffer.isNarrow())};
     }, Binding::ignore},
    {"storeWeights", storeWeights, Binding::impossible},
    {"share", [](Call& call) {
       const Floats from = call.anyFloats();
       if (from.buffer) call.view(from.buffer->storage, from.dense(), from.size);
       else copyFloats(from.data, from.size, call.output(from.size));
     }},
    {"read", [](Call& call) {
       const Floats from = call.anyFloats();
       float* to = call.floats(from.size, "the target");
       const Index rows = from.flaggedRows();
       if (rows == 0) return copyFloats(from.data, from.size, to);
       const Index width = from.size / rows;
       for (Index row = 0; row < rows; row++) {
         if (from.buffer->live[row]) std::copy_n(from.data + row * width, width, to + row * width);
         else std::fill_n(to + row * width, width, 0.f);
       }
     }, Binding::impossible},
    {"slice", [](Call& call) {
       const Floats from = call.anyFloats();
       const Index start = call.size(), size = call.size();
       require(start + size <= from.size, "the slice runs past the end");
       copyFloats(from.dense() + start, size, call.output(size));
     }},
    {"concat", [](Call& call) {
       std::vector<Floats> parts;
       Index size = 0;
       for (; call.hasMore(); size += parts.back().size) parts.push_back(call.anyFloats());
       float* y = call.output(size);
       for (const Floats& part : parts) {
         copyFloats(part.dense(), part.size, y);
         y += part.size;
       }
     }},
    {"fill", [](Call& call) {
       const Index size = call.size();
       const float value = call.number();
       fill(value, size, call.output(size));
     }},
    {"combine", combine},
    {"sum", [](Call& call) {
       const Floats x = call.anyFloats();
       *call.output(1) = sumAll(x.dense(), x.size);
     }},
    {"matMul", [](Call& call) {
       const Index m = call.extent(), n = call.extent(), k = call.extent();
       const Index batchA = call.extent(1), batchB = call.extent(1);
       require(batchA == batchB || batchA == 1 || batchB == 1, "the batch sizes differ");
       const MatMul op{m, n, k, batchA, batchB, call.flag(), call.flag(),
                       call.floats(times(batchA, m, k), "a"), call.floats(times(batchB, k, n), "b"), call.flag()};
       matMul(op, call.output(times(greater(batchA, batchB), m, n)));
     }},
    {nullptr, nullptr},
};

}  // namespace emoe
