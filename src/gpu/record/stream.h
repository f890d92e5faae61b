#pragma once

#include <algorithm>
#include <initializer_list>
#include <memory>
#include <vector>

#include "gpu/memory/gathered_writes.h"
#include "gpu/program/draw_state.h"
#include "gpu/record/device.h"

namespace paneless::gpu {

class DrawMerger;
class Encoder;
class Rasterizer;

struct Use {
  Use(Resource& resource, Access access) : resource(resource), access(access) {}
  Use(Image& image, Access access) : Use(image, access, image.transfer_layout(access)) {}
  Use(Image& image, Access access, VkImageLayout layout)
      : resource(image), access(access), image(&image), layout(layout) {}

  Resource& resource;
  Access access;
  Image* image = nullptr;
  VkImageLayout layout{};
  VkImageAspectFlags aspects = ~0U;
  uint32_t replaced_levels = 0;  // Those that it writes whole.
};

// Those of a transfer from an image to an image, which may be the same.
struct ImageUses {
  ImageUses(Image& source, Image& target) : from(source, Access::read), to(target, Access::write) {
    if (&source == &target) from.layout = to.layout = VK_IMAGE_LAYOUT_GENERAL;
  }

  Use from;
  Use to;
};

// One context's commands, in order. It decides when render passes end, where barriers go and when work is
// submitted. It holds no memory until something is recorded. Used by one thread at a time.
class Stream {
 public:
  enum class Role : uint8_t { context, side };  // See Handover.

  explicit Stream(Device& device, Role role = Role::context);
  ~Stream();

  Device& device() const { return device_; }
  // Its device is lost, or a submission has failed and taken commands with it.
  bool is_lost() const { return has_dropped_commands_ || device_.is_lost(); }
  // Whether the host may reach the resource's memory with no submission, and so with no handover.
  bool may_bypass(const Resource& resource) const { return !resource.handover || role_ == Role::side; }

  // Mapped memory for the device to read, such as client arrays and pixels on their way to an image.
  BufferRange scratch(uint64_t size, uint64_t alignment = 16);
  BufferRange scratch(Bytes data, uint64_t alignment = 16);
  // The same, with where to write it before the next call on the stream. That is faster for few bytes.
  std::pair<BufferRange, std::byte*> scratch_to_fill(uint64_t size, uint64_t alignment = 16);
  // Where small buffers go that are rewritten while draws still use their old contents.
  Ring& renames() { return renames_; }

  // Whether a draw can have up to kMostDrawRanges ranges.
  bool takes_ranges() const { return device_.has(Capability::multi_draw) && !rasterizer_; }
  void draw(DrawState& state, const Draw& draw);
  void dispatch(const Dispatch& dispatch);
  // Whether a render pass on the target is open, and has draws.
  bool has_drawn_to(const RenderTarget& target) const;
  // Writes all channels and bits. `rect` is inside the target; values for absent attachments are ignored.
  void clear(const RenderTarget& target, const ClearValues& values, const Rect& rect);
  // Says that nothing will read what these attachments hold now.
  void discard(const RenderTarget& target, const Attachments& which);
  // The command buffer for transfer commands that make exactly these uses, valid until the next call on
  // the stream. They run ahead of the open render pass if that cannot be told apart; otherwise it ends.
  VkCommandBuffer transfer(std::initializer_list<Use> uses);
  // The same, for a blit or a resolve, which a driver may do with shaders of its own.
  VkCommandBuffer filtering_transfer(std::initializer_list<Use> uses);
  // Makes the resource busy until all commands so far have run.
  void hold_back(Resource& resource);
  // Records the draws that are held back.
  void end_draws();
  // Lets later draws sample what earlier ones drew to the same target.
  void end_pass();
  // Lets later draws of the render pass see what earlier ones have stored, through a binding that can store
  // too. All other uses are in order without this.
  void order_stores();
  // Adds a reading of the device's clock to `query`, taken when all earlier commands are done.
  void write_timestamp(Query& query);

  // For a Rasterizer. Makes a resource busy for a command that it holds back.
  void keep(Resource& resource, Access access);
  // Whether the batch should end, even in the middle of a pass.
  bool is_batch_full() const;
  // Between two passes.
  void submit_if_due() { submit_if_due(false); }

  // Submits what is recorded. All commands so far are complete once the result is.
  Serial flush();
  // The same, even if nothing is: any submission blanks the new resources.
  void submit_new_resources();
  // Counts a submission of another stream among the commands so far.
  void follow(Serial serial) { last_serial_ = std::max(last_serial_, serial); }
  Serial last_serial() const { return last_serial_; }
  void finish() { device_.wait(flush()); }
  // Flushes if recorded commands stand in the way of this access by the host.
  void flush_for(const Resource& resource, Access host);
  // Returns when the host may access the resource's memory in this way.
  void wait_for(const Resource& resource, Access host);

 private:
  struct Submission {
    Serial serial;
    uint64_t footprint;
  };

  // Submits first if the batch is due. `in_pass` says that the next command would not end the render pass.
  Encoder& encoder(bool in_pass);
  void submit_if_due(bool in_pass);
  // Calls `work` with the rasterizer, unless there is none or this call comes from it.
  template <class Work>
  auto ask_rasterizer(Work work);
  void prepare_image(Image& image, VkImageAspectFlags aspects, Access access);
  void end_merged_draws();
  void throttle();

  Device& device_;
  const Role role_;
  Ring scratch_;
  GatheredWrites scratch_writes_;
  Ring renames_;
  std::unique_ptr<Encoder> encoder_;
  std::unique_ptr<DrawMerger> merger_;
  std::unique_ptr<Rasterizer> rasterizer_;
  bool is_rasterizer_at_work_ = false;
  std::vector<Submission> running_;
  Serial last_serial_ = 0;
  bool has_dropped_commands_ = false;
};

}  // namespace paneless::gpu
