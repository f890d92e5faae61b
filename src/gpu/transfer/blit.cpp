#include "gpu/transfer/blit.h"

#include <cmath>

#include "gpu/record/stream.h"
#include "gpu/transfer/copy.h"
#include "gpu/transfer/internal_draw.h"
#include "gpu/transfer/masked_clear.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gpu {
namespace {

// Takes a coordinate of the destination to one of the source.
struct Mapping {
  double scale = 1;
  double offset = 0;

  static Mapping of(const BlitAxis& axis) {
    const double scale =
        static_cast<double>(axis.from1 - axis.from0) / static_cast<double>(axis.to1 - axis.to0);
    return {scale, static_cast<double>(axis.from0) - static_cast<double>(axis.to0) * scale};
  }
  double operator()(double position) const { return position * scale + offset; }
};

struct Span {
  int32_t begin = 0;
  int32_t size = 0;
};

// The pixels of the destination whose centres come from inside the source.
Span covered_span(const BlitAxis& axis, uint32_t from_size, uint32_t to_size) {
  const Mapping mapping = Mapping::of(axis);
  const double first_edge = -mapping.offset / mapping.scale;
  const double last_edge = (from_size - mapping.offset) / mapping.scale;
  const double begin = std::max({std::ceil(std::min(first_edge, last_edge) - 0.5),
                                 static_cast<double>(std::min(axis.to0, axis.to1)), 0.0});
  const double end =
      std::min({std::ceil(std::max(first_edge, last_edge) - 0.5),
                static_cast<double>(std::max(axis.to0, axis.to1)), static_cast<double>(to_size)});
  return end > begin ? Span{static_cast<int32_t>(begin), static_cast<int32_t>(end - begin)} : Span{};
}

// A blit, clipped.
struct Plan {
  Subresource from;
  Subresource to;
  Rect area;
  Mapping x;
  Mapping y;
  Aspect aspect;
  Filter filter;
  Swizzle swizzle;
  uint8_t stencil_mask;
};

VkImageAspectFlags vulkan_aspect(Aspect aspect) {
  return static_cast<VkImageAspectFlags>(aspect);
}

uint32_t samples_of(const Subresource& picture) {
  return picture.image->desc().samples;
}

// Whether a view changes more than the sRGB curve.
bool is_reinterpreted(const Subresource& picture) {
  return info(picture.format()).linear != info(picture.image->desc().format).linear;
}

bool can_resolve(const Plan& plan) {
  const ImageDesc& to = plan.to.image->desc();
  return plan.aspect == Aspect::color && to.samples == 1 && to.type != ImageType::volume && !to.is_line() &&
         plan.from.image->storage_format() == plan.to.image->storage_format() && !is_reinterpreted(plan.from);
}

bool try_plain_copy(Stream& stream, const Plan& plan) {
  const bool drops_alpha = info(plan.from.format()).alpha_bits != 0 && info(plan.to.format()).alpha_bits == 0;
  const bool moves_channels = plan.swizzle != kIdentitySwizzle ||
                              info(plan.from.format()).swizzle[0] != info(plan.to.format()).swizzle[0];
  // Asked to copy depth or stencil alone, lavapipe 22.3 copies both.
  const bool splits_pixels =
      vulkan_aspect(plan.aspect) != aspects(plan.to.format()) || plan.stencil_mask != 0xff;
  if (plan.x.scale != 1 || plan.y.scale != 1 ||
      plan.from.image->desc().flipped != plan.to.image->desc().flipped || drops_alpha || moves_channels ||
      splits_pixels || plan.from.storage_format() != plan.to.storage_format() ||
      plan.from.has_pixels_of(plan.to) ||
      (samples_of(plan.from) != samples_of(plan.to) && !can_resolve(plan))) {
    return false;
  }
  const Rect source{static_cast<int32_t>(plan.x(plan.area.x)), static_cast<int32_t>(plan.y(plan.area.y)),
                    plan.area.width, plan.area.height};
  record_copy(stream, Region::of(plan.from, source), Region::of(plan.to, plan.area),
              vulkan_aspect(plan.aspect));
  return true;
}

// Shaders read neither slices, lines nor the picture that they draw to, and leave resolving colour to the
// device.
Subresource readable_source(Stream& stream, const Plan& plan) {
  const bool resolves = samples_of(plan.from) > samples_of(plan.to) && plan.aspect == Aspect::color;
  Subresource from =
      is_reinterpreted(plan.from) ? without_alias(stream, Region::of(plan.from)).first : plan.from;
  const ImageDesc& desc = from.image->desc();
  if (!resolves && desc.type != ImageType::volume && !desc.is_line() && !from.has_pixels_of(plan.to))
    return from;
  const Subresource copy{
      Image::create(stream.device(), {.format = desc.format,
                                      .extent = from.extent(),
                                      .samples = resolves ? 1 : desc.samples,
                                      .flipped = desc.flipped,
                                      .writable = from.alias != Format::none && desc.writable})};
  record_copy(stream, Region::of(from), Region::of(copy), aspects(desc.format));
  return copy.seen_as(from.format());
}

// Brings each channel to where an image of the format keeps it.
Swizzle storing_swizzle(Format format) {
  Swizzle swizzle = kIdentitySwizzle;
  const Component home_of_alpha = info(format).swizzle[3];
  if (home_of_alpha < Component::zero) swizzle[static_cast<size_t>(home_of_alpha)] = Component::alpha;
  return swizzle;
}

InternalShader shader_for(const Plan& plan) {
  using enum InternalShader;
  const bool multisampled = samples_of(plan.from) > 1;
  if (plan.aspect == Aspect::depth) return multisampled ? sample_depth : blit_depth;
  if (plan.aspect == Aspect::stencil) return multisampled ? sample_stencil : blit_stencil;
  if (plan.filter == Filter::linear) return blit_linear;
  return variant_of(multisampled ? sample_float : blit_float, info(plan.to.format()).numeric);
}

RenderTarget target_of(const Plan& plan) {
  RenderTarget target{.has_depth = plan.aspect == Aspect::depth,
                      .has_stencil = plan.aspect == Aspect::stencil,
                      .extent = plan.to.extent(),
                      .samples = samples_of(plan.to),
                      .flipped = plan.to.image->desc().flipped};
  (plan.aspect == Aspect::color ? target.colors[0] : target.depth_stencil) = plan.to;
  return target;
}

// As blit.frag declares them. Positions are in the rows that Vulkan counts.
struct BlitUniforms {
  std::array<float, 2> to_corner;
  std::array<float, 2> from_corner;
  std::array<float, 2> scale;
  uint32_t stencil_bit = 0;
  uint32_t sample = 0;
  float reach = 0;
};

BlitUniforms uniforms_of(const Plan& plan, const RenderTarget& target) {
  const Rect stored = target.stored(plan.area);
  double from_y = plan.y(target.flipped ? plan.area.y + plan.area.height : plan.area.y);
  double scale_y = target.flipped ? -plan.y.scale : plan.y.scale;
  if (plan.from.image->desc().flipped) {
    from_y = plan.from.extent().height - from_y;
    scale_y = -scale_y;
  }
  return {{static_cast<float>(stored.x), static_cast<float>(stored.y)},
          {static_cast<float>(plan.x(plan.area.x)), static_cast<float>(from_y)},
          {static_cast<float>(plan.x.scale), static_cast<float>(scale_y)}};
}

Descriptor source_of(Device& device, const Plan& plan) {
  const ViewDesc view{
      .usage = plan.aspect == Aspect::stencil ? ViewDesc::Usage::sampled_stencil : ViewDesc::Usage::sampled,
      .layer = plan.from.layer,
      .level = plan.from.level,
      .swizzle = compose(plan.swizzle, storing_swizzle(plan.to.format())),
      .format = plan.from.alias};
  const Filter filter = plan.aspect == Aspect::color ? plan.filter : Filter::nearest;
  return {plan.from.image, plan.from.image->view(view),
          device.samplers().get({.mag_filter = filter, .min_filter = filter})};
}

// Once for each sample, if both sides have several. Else the first stands for all.
void draw_samples(Stream& stream, const Plan& plan, DrawState& state, BlitUniforms& uniforms) {
  const uint32_t samples = std::min(samples_of(plan.from), samples_of(plan.to));
  for (uniforms.sample = 0; uniforms.sample < samples; ++uniforms.sample) {
    if (samples > 1) state.output.sample_mask = 1U << uniforms.sample;
    state.changed |= {Part::output, of_stage(Part::uniforms, Stage::fragment)};
    draw_over_area(stream, state);
  }
}

void draw_blit(Stream& stream, const Plan& plan) {
  DrawState state = internal_state(stream.device(), shader_for(plan), target_of(plan), plan.area);
  BlitUniforms uniforms = uniforms_of(plan, state.target);
  if (plan.filter == Filter::linear) uniforms.reach = 0.5F;
  state.of(Stage::fragment) = {bytes_of(uniforms), {source_of(stream.device(), plan)}};
  if (plan.aspect == Aspect::color) state.output.write_masks[0] = 0xf;
  if (plan.aspect == Aspect::depth)
    state.depth_stencil = {.depth_test = true, .depth_compare = CompareOp::always};
  if (plan.aspect != Aspect::stencil) return draw_samples(stream, plan, state, uniforms);

  // Not every device lets a shader write stencil values, so each bit is set where a draw is not discarded.
  clear_masked(stream, state.target, {.stencil = 0}, plan.area, {.stencil = plan.stencil_mask});
  for (const uint32_t bit : SetBits(plan.stencil_mask)) {
    uniforms.stencil_bit = 1U << bit;
    state.depth_stencil = replacing_stencil(0xff, static_cast<uint8_t>(uniforms.stencil_bit));
    state.changed |= Part::depth_stencil;
    draw_samples(stream, plan, state, uniforms);
  }
}

// What lies outside the source becomes zero.
void copy_by_host(Stream& stream, const Subresource& from, const Rect& area, const Region& to) {
  const auto layout = PixelLayout::tight(Format::rgba32f, to.extent);
  std::vector<std::byte> bytes(layout.layer_pitch);
  const Pixels pixels{bytes.data(), layout};
  const Rect inside = intersect(area, Rect::of(from.extent()));
  if (inside.empty()) return;
  download(stream, Region::of(from, inside), pixels.from(inside.x - area.x, inside.y - area.y, 0));
  upload(stream, pixels, to);
}

}  // namespace

void blit(Stream& stream, const Blit& blit) {
  for (const BlitAxis& axis : {blit.x, blit.y}) {
    if (axis.from0 == axis.from1 || axis.to0 == axis.to1) return;
  }
  const Span columns = covered_span(blit.x, blit.from.extent().width, blit.to.extent().width);
  const Span rows = covered_span(blit.y, blit.from.extent().height, blit.to.extent().height);
  const Rect area = intersect({columns.begin, rows.begin, columns.size, rows.size}, blit.clip);
  Plan plan{blit.from,   blit.to,     area,         Mapping::of(blit.x), Mapping::of(blit.y),
            blit.aspect, blit.filter, blit.swizzle, blit.stencil_mask};
  if (area.empty() || try_plain_copy(stream, plan)) return;

  const bool scales = std::abs(plan.x.scale) != 1 || std::abs(plan.y.scale) != 1;
  const bool can_filter =
      plan.aspect == Aspect::depth || is_filterable(stream.device().adapter(), plan.from.format());
  if (!scales || !can_filter) plan.filter = Filter::nearest;
  plan.from = readable_source(stream, plan);
  for (const uint32_t bit : SetBits(vulkan_aspect(blit.aspect))) {
    plan.aspect = static_cast<Aspect>(1U << bit);
    draw_blit(stream, plan);
  }
}

void copy_picture(Stream& stream, const Subresource& from, const Rect& area, const Subresource& to, int32_t x,
                  int32_t y) {
  if (!is_renderable(stream.device().adapter(), to.format()))
    return copy_by_host(stream, from, area, Region::of(to, {x, y, area.width, area.height}));
  const auto axis = [](int64_t source, int64_t destination, int64_t size) {
    return BlitAxis{source, source + size, destination, destination + size};
  };
  blit(stream, {.from = from,
                .to = to,
                .x = axis(area.x, x, area.width),
                .y = axis(area.y, y, area.height),
                .aspect = static_cast<Aspect>(aspects(from.format()) & aspects(to.format()))});
}

Region snapshot(Stream& stream, const Region& from, Format format) {
  const Subresource copy{Image::create(stream.device(), {.format = format, .extent = from.extent})};
  copy_picture(stream, from.first, from.rect(), copy, 0, 0);
  return Region::of(copy);
}

}  // namespace paneless::gpu
