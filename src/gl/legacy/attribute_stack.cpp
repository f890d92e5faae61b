// GL 4.6 compatibility §22.6. Each group is a function that names its state, for a push and a pop alike.
#include "gl/api/api_table.h"
#include "gl/buffer/buffer.h"
#include "gl/framebuffer/framebuffer.h"
#include "gl/legacy/state.h"
#include "gl/texture/texture.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

constexpr size_t kMaxDepth = 16;

constexpr Flags<Dirty> kRenderState = {Dirty::viewport, Dirty::raster, Dirty::depth_stencil, Dirty::output};
// The state that makes a draw choose its program, its textures or its target again is seldom what changes.
constexpr Flags<Dirty> kCheapState = ~Flags{Dirty::framebuffer, Dirty::program,       Dirty::sampler_units,
                                            Dirty::textures,    Dirty::buffer_blocks, Dirty::vertex_sources};

// Saves each field that it is given, or restores it and marks what that changes.
class Copier {
 public:
  Copier(Context& gl, AttributeStack& stack, const AttributeStack::Set& set, bool restores)
      : gl_(gl),
        stack_(stack),
        next_byte_(set.first_byte),
        next_object_(set.first_object),
        restores_(restores) {}

  size_t end() const { return next_byte_; }

  template <class... Fields>
  [[gnu::always_inline]] void affecting(Flags<Dirty> state, Fields&... fields) {
    if (unmarked(fields...)) gl_.touch(state);
  }
  template <class... Fields>
  [[gnu::always_inline]] void operator()(Fields&... fields) {
    affecting(Flags<Dirty>::all(), fields...);
  }
  template <class... Fields>
  [[gnu::always_inline]] void cheap(Fields&... fields) {
    affecting(kCheapState, fields...);
  }
  // Marks nothing. Returns whether it has changed one.
  template <class... Fields>
  [[gnu::always_inline]] bool unmarked(Fields&... fields) {
    bool has_changed = false;
    if constexpr ((std::is_trivially_copyable_v<Fields> && ...)) {
      std::byte* saved = take_bytes((sizeof fields + ...));
      if (!restores_) {
        ((std::memcpy(saved, &fields, sizeof fields), saved += sizeof fields), ...);
      } else {
        ((has_changed |= restore(&fields, saved, sizeof fields), saved += sizeof fields), ...);
      }
    } else {
      ((has_changed |= copy(fields)), ...);
    }
    return has_changed;
  }

 private:
  std::byte* take_bytes(size_t count) {
    const size_t first = std::exchange(next_byte_, next_byte_ + count);
    if (next_byte_ > stack_.bytes.size()) [[unlikely]]
      stack_.bytes.resize(2 * next_byte_);
    return &stack_.bytes[first];
  }
  [[gnu::always_inline]] static bool restore(void* field, const void* saved, size_t size) {
    if (std::memcmp(field, saved, size) == 0) return false;
    std::memcpy(field, saved, size);
    return true;
  }

  template <class Field>
  requires std::is_trivially_copyable_v<Field>
  bool copy(Field& field) { return unmarked(field); }
  template <class Object>
  bool copy(std::shared_ptr<Object>& field) {
    bool is_set = field != nullptr;
    const bool is_new = unmarked(is_set);
    if (!restores_ && is_set) stack_.objects.push_back(field);
    if (!restores_) return false;
    if (!is_set) field.reset();
    if (!is_set) return is_new;
    std::shared_ptr<void>& saved = stack_.objects[next_object_++];
    if (saved == field) return false;
    field = std::static_pointer_cast<Object>(std::move(saved));
    return true;
  }
  bool copy(VertexBinding& binding) {
    return unmarked(binding.buffer, binding.offset, binding.is_client_pointer, binding.stride,
                    binding.divisor);
  }
  template <class Field, size_t kCount>
  requires(!std::is_trivially_copyable_v<Field>) bool copy(std::array<Field, kCount>& fields) {
    bool has_changed = false;
    for (Field& field : fields) has_changed |= copy(field);
    return has_changed;
  }

  Context& gl_;
  AttributeStack& stack_;
  size_t next_byte_;
  size_t next_object_;
  bool restores_;
};

struct Group {
  GLbitfield bit;
  void (*copy)(Context& gl, Copier& copy);
};

// A pop does not bring back an object that was deleted since the push.
template <class T>
void drop_if_deleted(const Names<T>& table, std::shared_ptr<T>& object) {
  if (object && table.find(object->name) != object.get()) object.reset();
}

// The buffers of a surface mean nothing to a framebuffer object, and the other way round.
template <class Selection>
void copy_selection(Framebuffer& framebuffer, Selection Framebuffer::*selection, Copier& copy) {
  bool was_default = framebuffer.is_default();
  Selection selected = framebuffer.*selection;
  copy(was_default, selected);
  if (was_default == framebuffer.is_default()) framebuffer.*selection = selected;
}

// Those that the program had selected by the push. A pop gives later ones their initial state, by `reset`.
template <class Reset>
std::span<FixedUnit> selected_units(Context& gl, Copier& copy, Reset reset) {
  size_t count = gl.textures.selected_units;
  copy.unmarked(count);
  for (size_t unit = count; unit < gl.textures.selected_units; ++unit) reset(gl.fixed->units[unit]);
  if (count != gl.textures.selected_units) gl.touch(Flags<Dirty>::all());
  return std::span(gl.fixed->units).first(count);
}

void disable(FixedUnit& unit) {
  unit.enabled = {};
  for (TexGen& generator : unit.generators) generator.enabled = false;
}

void copy_enables(Context& gl, Copier& copy) {
  RenderState& render = gl.render;
  FixedState& fixed = *gl.fixed;
  copy(render.multisample, render.shades_samples, render.framebuffer_srgb, render.seamless_cube_maps,
       fixed.lighting.color_material);
  copy.affecting(kRenderState, render.blending, render.scissor_tests, render.cull_face, render.depth_test,
                 render.dither, render.polygon_offset, render.stencil_test);
  copy.cheap(render.clip_distances, render.color_logic_op, render.depth_clamp, render.line_smooth,
             render.polygon_smooth, render.sample_alpha_to_coverage, render.sample_alpha_to_one,
             render.sample_coverage, render.program_point_size);
  copy.cheap(fixed.alpha_test.enabled, fixed.fog.enabled, fixed.fog.color_sum, fixed.lighting.enabled,
             fixed.line_stipple.enabled, fixed.points.smooth, fixed.points.sprites, fixed.stipples_polygons,
             fixed.transform.normalize, fixed.transform.rescale_normal, fixed.two_sided_shaders);
  copy.unmarked(gl.legacy->pixels.absent.index_logic_op, gl.legacy->evaluators.switches.enabled);
  for (Light& light : fixed.lighting.lights) copy.cheap(light.enabled);
  for (FixedUnit& unit : selected_units(gl, copy, disable)) {
    copy(unit.enabled);
    for (TexGen& generator : unit.generators) copy.cheap(generator.enabled);
  }
}

void copy_color_buffer(Context& gl, Copier& copy) {
  RenderState& render = gl.render;
  FramebufferBindings& framebuffers = gl.framebuffers;
  AbsentBuffers& absent = gl.legacy->pixels.absent;
  copy.affecting(kRenderState, render.blending, render.blends, render.blend_constant, render.dither,
                 render.color_masks);
  copy.cheap(render.color_logic_op, render.logic_op, gl.fixed->alpha_test);
  copy(render.framebuffer_srgb, gl.fixed->clamp_fragment_color);
  copy.unmarked(framebuffers.clear_color, framebuffers.clamp_read_color, absent.clear_index,
                absent.index_mask, absent.index_logic_op);
  copy_selection(*framebuffers.draw, &Framebuffer::draw_buffers, copy);
}

auto parameters_of(Texture& texture) {
  return std::tie(texture.sampler, texture.base_level, texture.max_level, texture.swizzle,
                  texture.reads_stencil, texture.generates_mipmaps, texture.depth_mode, texture.priority);
}

void copy_parameters(Context& gl, Texture& texture, Copier& copy) {
  if (std::apply([&](auto&... fields) { return copy.unmarked(fields...); }, parameters_of(texture)))
    texture.touch_storage(gl);
}

// It is made at first need, which may come after the push.
void copy_default_texture(Context& gl, Texture* texture, Copier& copy) {
  bool existed = texture != nullptr;
  copy.unmarked(existed);
  if (!texture) return;
  if (existed) return copy_parameters(gl, *texture, copy);
  Texture initial(0, texture->type);
  parameters_of(*texture) = parameters_of(initial);
  texture->touch_storage(gl);
}

void copy_textures(Context& gl, Copier& copy) {
  TextureBindings& textures = gl.textures;
  copy.unmarked(textures.active_unit);
  const auto reset = [&](FixedUnit& unit) { unit = FixedUnit::initial(gl.features()); };
  for (FixedUnit& unit : selected_units(gl, copy, reset)) copy(unit);
  for (const std::shared_ptr<Texture>& unnamed : textures.defaults)
    copy_default_texture(gl, unnamed.get(), copy);
  size_t used = textures.units.size();
  copy(used);
  for (TextureUnit& unit : std::span(textures.units).subspan(used)) unit.textures = {};
  for (TextureUnit& unit : std::span(textures.units).first(used)) {
    copy(unit.textures);
    for (std::shared_ptr<Texture>& texture : unit.textures) {
      if (!texture) continue;
      copy_parameters(gl, *texture, copy);
      drop_if_deleted(gl.shared().textures, texture);
    }
  }
}

// The statements can use `copy`, `gl`, `render`, `fixed` and `legacy`.
#define GROUP(NAME, ...)                                                                          \
  Group {                                                                                         \
    GL_##NAME##_BIT, [](Context& gl, Copier& copy) {                                              \
      [[maybe_unused]] auto [render, fixed, legacy] = std::tie(gl.render, *gl.fixed, *gl.legacy); \
      __VA_ARGS__;                                                                                \
    }                                                                                             \
  }

// clang-format off
constexpr Group kServerGroups[] = {
    {GL_COLOR_BUFFER_BIT, copy_color_buffer},
    {GL_ENABLE_BIT, copy_enables},
    {GL_TEXTURE_BIT, copy_textures},
    GROUP(ACCUM_BUFFER, copy(legacy.pixels.absent.clear_accumulation)),
    GROUP(CURRENT, copy(gl.vertices.current); copy.cheap(fixed.current); copy.unmarked(legacy.pixels.raster)),
    GROUP(DEPTH_BUFFER, copy.cheap(render.depth_test, render.depth_compare, render.depth_mask,
                                   gl.framebuffers.clear_depth)),
    GROUP(EVAL, copy(legacy.evaluators.switches)),
    GROUP(FOG, copy.cheap(fixed.fog)),
    GROUP(HINT, copy(render.mipmap_hint, render.derivative_hint, render.fog_hint, render.line_smooth_hint,
                     render.perspective_hint, render.point_smooth_hint, render.polygon_smooth_hint,
                     render.compression_hint)),
    GROUP(LIGHTING, copy.cheap(fixed.lighting); copy(render.first_vertex_provokes)),
    GROUP(LINE, copy.cheap(render.line_smooth, render.line_width, fixed.line_stipple)),
    GROUP(LIST, copy(legacy.lists.base)),
    GROUP(MULTISAMPLE, copy(render.multisample, render.sample_alpha_to_coverage, render.sample_alpha_to_one,
                            render.sample_coverage, render.sample_coverage_value, render.sample_coverage_invert,
                            render.shades_samples, render.min_sample_shading)),
    GROUP(PIXEL_MODE, copy(legacy.pixels.transfer);
                      copy_selection(*gl.framebuffers.read, &Framebuffer::read_buffer, copy)),
    GROUP(POINT, copy(fixed.points, render.point_size, render.point_fade_threshold, render.point_origin_is_lower_left)),
    GROUP(POLYGON, copy(render.cull_face, render.cull_mode, render.front_is_clockwise, render.polygon_smooth,
                        render.polygon_mode, render.back_polygon_mode, render.polygon_offset, render.polygon_offset_factor,
                        render.polygon_offset_units, render.polygon_offset_clamp, fixed.stipples_polygons)),
    GROUP(POLYGON_STIPPLE, copy.cheap(fixed.polygon_stipple)),
    GROUP(SCISSOR, copy.cheap(render.scissor_tests);
                   for (ViewportState& viewport : render.viewports) copy.cheap(viewport.scissor)),
    GROUP(STENCIL_BUFFER, copy.cheap(render.stencil_test, render.stencil_front, render.stencil_back,
                                     gl.framebuffers.clear_stencil)),
    GROUP(TRANSFORM, copy(fixed.transform, render.clip_distances, render.depth_clamp, render.origin_is_upper_left,
                          render.depth_is_zero_to_one)),
    GROUP(VIEWPORT, for (ViewportState& viewport : render.viewports) copy.cheap(viewport.area, viewport.depth_range)),
};
// clang-format on

#undef GROUP

void copy_pixel_store(Context& gl, Copier& copy) {
  copy(gl.textures.pack, gl.textures.unpack, gl.buffers.pixel_pack, gl.buffers.pixel_unpack);
  drop_if_deleted(gl.shared().buffers, gl.buffers.pixel_pack);
  drop_if_deleted(gl.shared().buffers, gl.buffers.pixel_unpack);
}

void copy_arrays(Context& gl, Copier& copy) {
  copy(gl.fixed->client_active_unit, gl.buffers.array, gl.render.primitive_restart,
       gl.render.primitive_restart_fixed_index, gl.render.restart_index);
  drop_if_deleted(gl.shared().buffers, gl.buffers.array);
  std::shared_ptr<VertexArray> array = gl.vertices.array;
  copy(array);
  copy(array->enabled, array->attributes, array->bindings, array->elements);
  drop_if_deleted(gl.shared().buffers, array->elements);
  if (array->name != 0) drop_if_deleted(gl.vertices.arrays, array);
  if (array) gl.vertices.array = std::move(array);
}

constexpr Group kClientGroups[] = {{GL_CLIENT_PIXEL_STORE_BIT, copy_pixel_store},
                                   {GL_CLIENT_VERTEX_ARRAY_BIT, copy_arrays}};

// Returns the end of the set's bytes.
size_t copy_groups(Context& gl, std::span<const Group> groups, AttributeStack& stack,
                   const AttributeStack::Set& set, bool restores) {
  // The materials that follow the colour keep it, if a pop ends that.
  if (gl.fixed->lighting.color_material) gl.fixed->keep_tracked_colors();
  Copier copier(gl, stack, set, restores);
  for (const Group& group : groups) {
    if (set.groups & group.bit) group.copy(gl, copier);
  }
  return copier.end();
}

template <auto& groups, auto member>
void Push(Context& gl, GLbitfield mask) {
  AttributeStack& stack = gl.legacy->attributes.*member;
  if (stack.sets.size() == kMaxDepth)
    return gl.error(GL_STACK_OVERFLOW, "the stack holds only %zu sets of attributes", kMaxDepth);
  const AttributeStack::Set set{mask, stack.used_bytes, stack.objects.size()};
  const size_t end = copy_groups(gl, groups, stack, set, false);
  stack.sets.push_back(set);
  stack.used_bytes = end;
}

template <auto& groups, auto member>
void Pop(Context& gl) {
  AttributeStack& stack = gl.legacy->attributes.*member;
  if (stack.sets.empty()) return gl.error(GL_STACK_UNDERFLOW, "no attributes have been pushed");
  const AttributeStack::Set set = stack.sets.back();
  stack.sets.pop_back();
  copy_groups(gl, groups, stack, set, true);
  stack.used_bytes = set.first_byte;
  stack.objects.resize(set.first_object);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY_AS(PushAttrib, (Push<kServerGroups, &AttributeStacks::server>), compat),
    GL_ENTRY_AS(PopAttrib, (Pop<kServerGroups, &AttributeStacks::server>), compat),
    GL_ENTRY_AS(PushClientAttrib, (Push<kClientGroups, &AttributeStacks::client>), compat),
    GL_ENTRY_AS(PopClientAttrib, (Pop<kClientGroups, &AttributeStacks::client>), compat),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_ATTRIB_STACK_DEPTH, compat, gl.legacy->attributes.server.sets.size()),
    GL_STATE(GL_CLIENT_ATTRIB_STACK_DEPTH, compat, gl.legacy->attributes.client.sets.size()),
    GL_STATE(GL_MAX_ATTRIB_STACK_DEPTH, compat, kMaxDepth),
    GL_STATE(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, compat, kMaxDepth),
};

}  // namespace

constinit const ApiTable kAttributeStackApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
