#include "gpu/record/stream.h"

#include "base/exit_gate.h"
#include "base/settings.h"
#include "base/stats.h"
#include "gpu/memory/allocator.h"
#include "gpu/record/draw_merger.h"
#include "gpu/record/encoder.h"
#include "gpu/record/handover.h"
#include "gpu/record/rasterizer.h"

namespace paneless::gpu {
namespace {

constexpr uint64_t kLargestScratchPage = 1 << 20;
// Small, as one buffer that stops changing holds on to its whole page.
constexpr uint64_t kLargestRenamePage = 64 << 10;

// A batch is submitted at these sizes, so that a program that never flushes cannot grow without bound.
constexpr uint64_t kMostBatchBytes = 32 << 20;
constexpr uint32_t kMostBatchCommands = 8192;
// A bind takes some hundred bytes of a GPU's commands. RADV keeps 1 MiB of those from one batch to the next,
// and allocates the rest afresh.
constexpr uint32_t kMostBatchPipelineBinds = 1024;
// And at this size where no render pass has to be split, so that the device works while we record.
constexpr uint32_t kEarlyBatchCommands = 128;
// The stream waits rather than get further ahead of the device than this.
constexpr uint64_t kMostRunningBytes = 96 << 20;
constexpr size_t kMostRunningBatches = 16;

}  // namespace

Stream::Stream(Device& device, Role role)
    : device_(device),
      role_(role),
      scratch_(device, kLargestScratchPage),
      renames_(device, kLargestRenamePage),
      rasterizer_(device.make_rasterizer(*this)) {}

Stream::~Stream() = default;

BufferRange Stream::scratch(uint64_t size, uint64_t alignment) {
  scratch_writes_.drain();
  return scratch_.allocate(size, alignment);
}

BufferRange Stream::scratch(Bytes data, uint64_t alignment) {
  auto [range, place] = scratch_to_fill(data.size(), alignment);
  std::memcpy(place, data.data(), data.size());
  return std::move(range);
}

std::pair<BufferRange, std::byte*> Stream::scratch_to_fill(uint64_t size, uint64_t alignment) {
  BufferRange range = scratch_.allocate(size, alignment);
  std::byte* place = scratch_writes_.place_for(range, size);
  return {std::move(range), place};
}

template <class Work>
auto Stream::ask_rasterizer(Work work) {
  if (!rasterizer_ || is_rasterizer_at_work_) return std::invoke_result_t<Work, Rasterizer&>();
  const struct AtWork {
    ~AtWork() { flag = false; }
    bool& flag;
  } at_work{is_rasterizer_at_work_ = true};
  return work(*rasterizer_);
}

void Stream::draw(DrawState& state, const Draw& draw) {
  if (ask_rasterizer([&](Rasterizer& other) { return other.take_draw(state, draw); })) return;
  if (!merger_ && !settings().debug.no_merge) merger_ = std::make_unique<DrawMerger>();
  if (merger_ && encoder_) {
    if (merger_->absorb(*encoder_, state, draw)) return;
    merger_->release(*encoder_);
  }
  encoder(encoder_ && encoder_->continues_pass(state)).draw(state, draw);
}

void Stream::dispatch(const Dispatch& dispatch) {
  end_draws();
  for (const Descriptor& descriptor : dispatch.bindings.descriptors) {
    if (descriptor.image && descriptor.image->depth_mirror())
      prepare_image(*descriptor.image, descriptor.image->aspect_of(descriptor.view), Access::read);
  }
  encoder(false).dispatch(dispatch);
}

bool Stream::has_drawn_to(const RenderTarget& target) const {
  return encoder_ && encoder_->has_drawn_to(target);
}

void Stream::clear(const RenderTarget& target, const ClearValues& values, const Rect& rect) {
  if (rect.empty() ||
      ask_rasterizer([&](Rasterizer& other) { return other.take_clear(target, values, rect); }))
    return;
  end_merged_draws();
  encoder(encoder_ && encoder_->is_drawing_to(target)).clear(target, values, rect);
}

void Stream::discard(const RenderTarget& target, const Attachments& which) {
  end_draws();
  encoder(encoder_ && encoder_->is_drawing_to(target)).discard(target, which);
}

VkCommandBuffer Stream::transfer(std::initializer_list<Use> uses) {
  // A pass that is held back can stay so if it has no part in this.
  const auto may_conflict = [&](const Use& use) {
    const Batch::Usage* usage = encoder_->batch().find(use.resource);
    return usage && (use.access == Access::write || usage->written);
  };
  if (rasterizer_ && encoder_ && std::ranges::any_of(uses, may_conflict)) end_draws();
  end_merged_draws();
  for (const Use& use : uses) {
    if (use.image && use.image->depth_mirror()) prepare_image(*use.image, use.aspects, use.access);
  }
  return encoder(true).transfer(uses);
}

VkCommandBuffer Stream::filtering_transfer(std::initializer_list<Use> uses) {
  VkCommandBuffer commands = transfer(uses);
  encoder_->expect_compile();
  return commands;
}

void Stream::hold_back(Resource& resource) {
  encoder(true).keep(resource, Access::write);
}

void Stream::end_pass() {
  end_draws();
  if (encoder_) encoder_->end_pass();
}

void Stream::order_stores() {
  end_merged_draws();
  if (encoder_) encoder_->order_stores();
}

void Stream::write_timestamp(Query& query) {
  end_draws();
  encoder(true).write_timestamp(query);
}

void Stream::keep(Resource& resource, Access access) {
  encoder(true).keep(resource, access);
}

bool Stream::is_batch_full() const {
  return encoder_ && encoder_->batch().footprint() >= kMostBatchBytes;
}

Serial Stream::flush() {
  if (encoder_ && device_.is_lost()) throw Error(Error::Kind::device_lost, "the device is lost");
  end_draws();
  if (!encoder_) return last_serial_;
  // Until the device has them. An exit refuses only what would compile, and its handlers go on.
  const bool had_dropped_commands = std::exchange(has_dropped_commands_, !is_exiting);
  scratch_writes_.drain();
  std::unique_ptr<Batch> batch = std::exchange(encoder_, nullptr)->finish();
  const uint64_t footprint = batch->footprint();
  last_serial_ = role_ == Role::side ? device_.submit(std::move(batch))
                                     : submit_with_handovers(device_, std::move(batch));
  has_dropped_commands_ = had_dropped_commands;
  running_.push_back({last_serial_, footprint});
  throttle();
  return last_serial_;
}

void Stream::submit_new_resources() {
  encoder(true);
  flush();
}

void Stream::flush_for(const Resource& resource, Access host) {
  const Batch::Usage* usage = encoder_ ? encoder_->batch().find(resource) : nullptr;
  if (usage && (host == Access::write || usage->written)) flush();
}

void Stream::wait_for(const Resource& resource, Access host) {
  flush_for(resource, host);
  if (device_.is_idle(resource, host)) return;
  report_slow_path(Event::wait, host == Access::read ? "the host reads what the device has yet to write"
                                                     : "the host writes what the device has yet to use");
  device_.wait(resource, host);
}

Encoder& Stream::encoder(bool in_pass) {
  if (!is_rasterizer_at_work_) submit_if_due(in_pass);
  if (!encoder_) encoder_ = std::make_unique<Encoder>(*this);
  return *encoder_;
}

void Stream::submit_if_due(bool in_pass) {
  const uint32_t most_commands =
      in_pass || settings().debug.no_early_submit ? kMostBatchCommands : kEarlyBatchCommands;
  if (encoder_ && (is_batch_full() || encoder_->command_count() >= most_commands ||
                   encoder_->pipeline_binds() >= kMostBatchPipelineBinds))
    flush();
}

void Stream::prepare_image(Image& image, VkImageAspectFlags aspects, Access access) {
  ask_rasterizer([&](Rasterizer& other) {
    other.prepare_image(std::static_pointer_cast<Image>(image.shared_from_this()), aspects, access);
  });
}

void Stream::end_draws() {
  ask_rasterizer([](Rasterizer& other) { other.release(); });
  end_merged_draws();
}

void Stream::end_merged_draws() {
  if (!merger_ || !encoder_) return;
  merger_->release(*encoder_);
  merger_->interrupt();
}

void Stream::throttle() {
  uint64_t footprint = 0;
  for (const Submission& submission : running_) footprint += submission.footprint;
  while (running_.size() > kMostRunningBatches || (running_.size() > 1 && footprint > kMostRunningBytes)) {
    device_.wait(running_.front().serial);
    footprint -= running_.front().footprint;
    running_.erase(running_.begin());
  }
}

}  // namespace paneless::gpu
