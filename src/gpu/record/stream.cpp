#include "gpu/record/stream.h"

#include "base/settings.h"
#include "gpu/memory/allocator.h"
#include "gpu/record/draw_merger.h"
#include "gpu/record/encoder.h"
#include "gpu/record/handover.h"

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
      renames_(device, kLargestRenamePage) {}

Stream::~Stream() {
  if (role_ == Role::context) device_.allocator().stop_sparing();
}

BufferRange Stream::scratch(Bytes data, uint64_t alignment) {
  BufferRange range = scratch(data.size(), alignment);
  std::memcpy(range.host(), data.data(), data.size());
  return range;
}

void Stream::draw(DrawState& state, const Draw& draw) {
  if (!merger_ && !settings().debug.no_merge) merger_ = std::make_unique<DrawMerger>();
  if (merger_ && encoder_) {
    if (merger_->absorb(*encoder_, state, draw)) return;
    merger_->release(*encoder_);
  }
  encoder(encoder_ && encoder_->continues_pass(state)).draw(state, draw);
}

void Stream::dispatch(const Dispatch& dispatch) {
  end_draws();
  encoder(false).dispatch(dispatch);
}

void Stream::clear(const RenderTarget& target, const ClearValues& values, const Rect& rect) {
  end_draws();
  if (!rect.empty()) encoder(encoder_ && encoder_->is_drawing_to(target)).clear(target, values, rect);
}

void Stream::discard(const RenderTarget& target, const Attachments& which) {
  end_draws();
  encoder(encoder_ && encoder_->is_drawing_to(target)).discard(target, which);
}

VkCommandBuffer Stream::transfer(std::initializer_list<Use> uses) {
  end_draws();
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

void Stream::write_timestamp(Query& query) {
  end_draws();
  encoder(true).write_timestamp(query);
}

Serial Stream::flush() {
  if (!encoder_) return last_serial_;
  end_draws();
  std::unique_ptr<Batch> batch = std::exchange(encoder_, nullptr)->finish();
  const uint64_t footprint = batch->footprint();
  last_serial_ = role_ == Role::side ? device_.submit(std::move(batch))
                                     : submit_with_handovers(device_, std::move(batch));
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
  device_.wait(resource, host);
}

Encoder& Stream::encoder(bool in_pass) {
  const uint32_t most_commands =
      in_pass || settings().debug.no_early_submit ? kMostBatchCommands : kEarlyBatchCommands;
  if (encoder_ &&
      (encoder_->batch().footprint() >= kMostBatchBytes || encoder_->command_count() >= most_commands ||
       encoder_->pipeline_binds() >= kMostBatchPipelineBinds)) {
    flush();
  }
  if (!encoder_) encoder_ = std::make_unique<Encoder>(*this);
  return *encoder_;
}

void Stream::end_draws() {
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
