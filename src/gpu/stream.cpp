#include "gpu/stream.h"

#include "gpu/encoder.h"
#include "gpu/external/handover.h"

namespace paneless::gpu {
namespace {

constexpr uint64_t kLargestScratchPage = 1 << 20;
// Small, as one buffer that stops changing holds on to its whole page.
constexpr uint64_t kSmallBlockPage = 64 << 10;

// A batch is submitted at these sizes, so that a program that never flushes cannot grow without bound.
constexpr uint64_t kMostBatchBytes = 32 << 20;
constexpr uint32_t kMostBatchCommands = 8192;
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
      small_blocks_(device, kSmallBlockPage) {}

Stream::~Stream() = default;

BufferRange Stream::scratch(Bytes data, uint64_t alignment) {
  BufferRange range = scratch(data.size(), alignment);
  std::memcpy(range.host(), data.data(), data.size());
  return range;
}

std::shared_ptr<Block> Stream::small_block(uint64_t size) {
  const Limits& limits = device_.adapter().limits();
  const uint64_t alignment = std::max<uint64_t>(
      {16, limits.minUniformBufferOffsetAlignment, limits.minStorageBufferOffsetAlignment});
  BufferRange range = small_blocks_.allocate(size, alignment);
  return std::make_shared<Block>(std::move(range.block), range.offset, size);
}

void Stream::draw(DrawState& state, const Draw& draw) {
  encoder(encoder_ && encoder_->continues_pass(state)).draw(state, draw);
}

void Stream::dispatch(const Dispatch& dispatch) {
  encoder(false).dispatch(dispatch);
}

void Stream::clear(const RenderTarget& target, const ClearValues& values, const Rect& rect) {
  if (!rect.empty()) encoder(encoder_ && encoder_->is_drawing_to(target)).clear(target, values, rect);
}

VkCommandBuffer Stream::transfer(std::initializer_list<Use> uses) {
  return encoder(true).transfer(uses);
}

void Stream::write_timestamp(Query& query) {
  encoder(true).write_timestamp(query);
}

Serial Stream::flush() {
  if (!encoder_) return last_serial_;
  std::unique_ptr<Batch> batch = std::exchange(encoder_, nullptr)->finish();
  const uint64_t footprint = batch->footprint();
  last_serial_ = role_ == Role::side ? device_.submit(std::move(batch))
                                     : submit_with_handovers(device_, std::move(batch));
  running_.push_back({last_serial_, footprint});
  throttle();
  return last_serial_;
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
  if (encoder_ && (encoder_->batch().footprint() >= kMostBatchBytes ||
                   encoder_->command_count() >= (in_pass ? kMostBatchCommands : kEarlyBatchCommands))) {
    flush();
  }
  if (!encoder_) encoder_ = std::make_unique<Encoder>(*this);
  return *encoder_;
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
