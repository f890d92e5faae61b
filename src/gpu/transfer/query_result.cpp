#include "gpu/transfer/query_result.h"

#include <cmath>

#include "gpu/program/program.h"
#include "gpu/record/stream.h"
#include "gpu/transfer/buffer.h"
#include "gpu/transfer/converter.h"

namespace paneless::gpu {
namespace {

#include "gpu/transfer/query_result.spv.h"

// As query_result.comp declares them.
struct ResultUniforms {
  uint64_t most;
  uint32_t count;
  uint32_t reduction;
  uint32_t field;
  uint32_t scale;
};

constexpr DescriptorSlot kNumbers[] = {{DescriptorKind::storage_buffer, true}};
constexpr ShaderCode kReducer{Stage::compute, query_result_spirv, sizeof(ResultUniforms), kNumbers};

float scale_of(const Adapter& adapter, const Query& query) {
  return query.counter() == Counter::time ? adapter.limits().timestampPeriod : 1;
}

}  // namespace

uint64_t QueryResult::read(Stream& stream) const {
  uint64_t value = 0;
  for (const std::shared_ptr<Query>& part : parts) {
    const Reading reading = part->total(stream);
    switch (reduction) {
      case Reduction::sum: value += reading[field]; break;
      case Reduction::any: value |= reading[0] != 0; break;
      case Reduction::overflow: value |= reading[0] != reading[1]; break;
      case Reduction::interval: value = reading[0] - value; break;
    }
  }
  return value;
}

bool QueryResult::suits_device(Stream& stream) const {
  const Device& device = stream.device();
  if (parts.empty() || !converts_on_device(device.adapter())) return false;
  stream.end_draws();  // One that is held back may add a reading.
  const float scale = scale_of(device.adapter(), *parts[0]);
  return scale == std::floor(scale) && !stream.device().is_idle(*parts.back(), Access::read) &&
         std::ranges::all_of(parts, &Query::has_all_readings);
}

void QueryResult::write(Stream& stream, const BufferRange& to, uint64_t most) const {
  Device& device = stream.device();
  uint32_t count = 0;
  for (const std::shared_ptr<Query>& part : parts) count += part->reading_count();
  const BufferRange numbers =
      make_buffer(device, count * sizeof(Reading) + sizeof(uint64_t), Placement::device);
  uint64_t offset = 0;
  for (const std::shared_ptr<Query>& part : parts) {
    part->copy_readings(stream, *numbers.block, offset, VK_QUERY_RESULT_64_BIT);
    offset += part->reading_count() * sizeof(Reading);
  }
  const ResultUniforms uniforms{most, count, static_cast<uint32_t>(reduction), field,
                                static_cast<uint32_t>(scale_of(device.adapter(), *parts[0]))};
  stream.dispatch({.program = device.programs().get({&kReducer, 1}),
                   .bindings = {bytes_of(uniforms), {{.buffer = numbers}}},
                   .groups = {1, 1, 1},
                   .label = "the result of a query"});
  copy_buffer(stream, {numbers.block, offset, to.size}, to);
}

}  // namespace paneless::gpu
