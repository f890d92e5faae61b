#include "gpu/transfer/aliased_draw.h"

#include <algorithm>

#include "gpu/program/program.h"
#include "gpu/record/query.h"
#include "gpu/record/sample_locations.h"
#include "gpu/transfer/buffer.h"
#include "gpu/transfer/copy.h"

namespace paneless::gpu {
namespace {

// A copy of all that a draw can store to.
class StoreBackup {
 public:
  StoreBackup(Stream& stream, const DrawState& state) : stream_(stream) {
    for (const Stage stage : state.program->stages()) {
      const Descriptor* descriptor = state.of(stage).descriptors.data();
      for (const DescriptorSlot& slot : state.program->shader(stage).slots) {
        for (uint32_t i = 0; i < slot.count; ++i, ++descriptor) {
          if (slot.written) add(*descriptor);
        }
      }
    }
  }

  void restore() const {
    for (const auto& [original, copy] : buffers_) copy_buffer(stream_, copy, original);
    for (const auto& [original, copy] : images_) copy_bits(stream_, copy, original);
  }

 private:
  void add(const Descriptor& descriptor) {
    if (const BufferRange& range = descriptor.buffer; range.block) {
      buffers_.emplace_back(range, make_buffer(stream_.device(), range.size, Placement::device));
      copy_buffer(stream_, range, buffers_.back().second);
    } else if (descriptor.image) {
      Region level = Region::of({descriptor.image, descriptor.image->desc_of(descriptor.view).level});
      level.extent.depth = descriptor.image->layers(level.first.level);
      images_.emplace_back(level, image_like(stream_, level, level.first.format(), level.extent));
      copy_bits(stream_, level, images_.back().second);
    }
  }

  Stream& stream_;
  std::vector<std::pair<BufferRange, BufferRange>> buffers_;
  std::vector<std::pair<Region, Region>> images_;
};

}  // namespace

void draw_aliased(Stream& stream, const DrawState& state, const Draw& draw) {
  const uint32_t samples = state.target.samples;
  const StoreBackup backup(stream, state);
  DrawState pass = state;
  pass.changed = Flags<Part>::all();
  pass.feedback = {};
  std::erase_if(pass.queries, [](const auto& query) { return !count_only_samples({&query, 1}); });

  for (uint32_t sample = 0; sample < samples; ++sample) {
    const auto [x, y] = sample_location(samples, sample).value_or(std::array{0.5F, 0.5F});
    const auto shift = [&, x = x - 0.5F, y = state.target.flipped ? 0.5F - y : y - 0.5F](Viewport viewport) {
      viewport.rect.x += x;
      viewport.rect.y += y;
      return viewport;
    };
    pass.viewport = shift(state.viewport);
    std::ranges::transform(state.more_viewports, pass.more_viewports.begin(), shift);
    pass.output.sample_mask = 1U << sample;
    pass.changed |= {Part::viewport, Part::output};
    if (sample > 0) backup.restore();
    if (sample == samples - 1) {
      pass.set(Part::feedback, pass.feedback, Feedback(state.feedback));
      pass.set(Part::queries, pass.queries, std::vector(state.queries));
    }
    stream.draw(pass, draw);
  }
}

}  // namespace paneless::gpu
