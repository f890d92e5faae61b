// GL 4.6 compatibility §22.6. Each group is a function that names its state, for a push and a pop alike.
#include "gl/buffer/buffer.h"
#include "gl/chapter.h"
#include "gl/framebuffer/framebuffer.h"
#include "gl/legacy/state.h"
#include "gl/texture/texture.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

constexpr size_t kMaxDepth = 16;

// Saves each field that it is given, or restores it.
class Copier {
 public:
  Copier(std::vector<std::any>& values, bool restores) : values_(values), restores_(restores) {}

  template <class... Fields>
  void operator()(Fields&... fields) {
    (copy(fields), ...);
  }

 private:
  template <class Field>
  void copy(Field& field) {
    if (restores_) {
      field = std::move(*std::any_cast<Field>(&values_[next_++]));
    } else {
      values_.emplace_back(field);
    }
  }

  std::vector<std::any>& values_;
  bool restores_;
  size_t next_ = 0;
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
  std::pair saved{framebuffer.is_default(), framebuffer.*selection};
  copy(saved);
  if (saved.first == framebuffer.is_default()) framebuffer.*selection = saved.second;
}

void copy_enables(Context& gl, Copier& copy) {
  RenderState& render = gl.render;
  FixedState& fixed = *gl.fixed;
  copy(render.blending, render.scissor_tests, render.clip_distances, render.color_logic_op, render.cull_face,
       render.depth_clamp, render.depth_test, render.dither, render.line_smooth, render.multisample,
       render.polygon_offset, render.polygon_smooth, render.sample_alpha_to_coverage,
       render.sample_alpha_to_one, render.sample_coverage, render.shades_samples, render.stencil_test,
       render.framebuffer_srgb, render.program_point_size, render.seamless_cube_maps);
  copy(fixed.alpha_test.enabled, fixed.fog.enabled, fixed.fog.color_sum, fixed.lighting.enabled,
       fixed.lighting.color_material, fixed.line_stipple.enabled, fixed.points.smooth, fixed.points.sprites,
       fixed.stipples_polygons, fixed.transform.normalize, fixed.transform.rescale_normal,
       fixed.two_sided_shaders);
  copy(gl.legacy->pixels.absent.index_logic_op, gl.legacy->evaluators.switches.enabled);
  for (Light& light : fixed.lighting.lights) copy(light.enabled);
  for (FixedUnit& unit : std::span(fixed.units).first(kMaxFixedUnits)) {
    copy(unit.enabled);
    for (TexGen& generator : unit.generators) copy(generator.enabled);
  }
}

void copy_color_buffer(Context& gl, Copier& copy) {
  RenderState& render = gl.render;
  FramebufferBindings& framebuffers = gl.framebuffers;
  AbsentBuffers& absent = gl.legacy->pixels.absent;
  copy(render.blending, render.blends, render.blend_constant, render.dither, render.color_logic_op,
       render.logic_op, render.color_masks, render.framebuffer_srgb);
  copy(gl.fixed->alpha_test, gl.fixed->clamp_fragment_color);
  copy(framebuffers.clear_color, framebuffers.clamp_read_color);
  copy(absent.clear_index, absent.index_mask, absent.index_logic_op);
  copy_selection(*framebuffers.draw, &Framebuffer::draw_buffers, copy);
}

void copy_parameters(Context& gl, Texture& texture, Copier& copy) {
  auto fields =
      std::tie(texture.sampler, texture.base_level, texture.max_level, texture.swizzle, texture.reads_stencil,
               texture.generates_mipmaps, texture.depth_mode, texture.priority);
  auto values = std::apply([](auto... field) { return std::tuple(field...); }, fields);
  copy(values);
  if (values == fields) return;
  fields = values;
  texture.touch_storage(gl);
}

void copy_textures(Context& gl, Copier& copy) {
  TextureBindings& textures = gl.textures;
  copy(textures.active_unit, gl.fixed->units);
  for (size_t type = 0; type < kTextureTypeCount; ++type) {
    std::shared_ptr<Texture>& unnamed = textures.defaults[type];
    if (!unnamed) unnamed = std::make_shared<Texture>(0, static_cast<TextureType>(type));
    copy_parameters(gl, *unnamed, copy);
  }
  size_t used = textures.units.size();
  copy(used);
  for (TextureUnit& unit : std::span(textures.units).subspan(used)) unit.textures = {};
  for (TextureUnit& unit : std::span(textures.units).first(used)) {
    copy(unit.textures);
    for (std::shared_ptr<Texture>& texture : unit.textures) {
      if (texture) copy_parameters(gl, *texture, copy);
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
    GROUP(CURRENT, copy(fixed.current, gl.vertices.current, legacy.pixels.raster)),
    GROUP(DEPTH_BUFFER, copy(render.depth_test, render.depth_compare, render.depth_mask, gl.framebuffers.clear_depth)),
    GROUP(EVAL, copy(legacy.evaluators.switches)),
    GROUP(FOG, copy(fixed.fog)),
    GROUP(HINT, copy(render.mipmap_hint, render.derivative_hint, render.fog_hint, render.line_smooth_hint,
                     render.perspective_hint, render.point_smooth_hint, render.polygon_smooth_hint,
                     render.compression_hint)),
    GROUP(LIGHTING, copy(fixed.lighting, render.first_vertex_provokes)),
    GROUP(LINE, copy(render.line_smooth, render.line_width, fixed.line_stipple)),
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
    GROUP(POLYGON_STIPPLE, copy(fixed.polygon_stipple)),
    GROUP(SCISSOR, copy(render.scissor_tests);
                   for (ViewportState& viewport : render.viewports) copy(viewport.scissor)),
    GROUP(STENCIL_BUFFER, copy(render.stencil_test, render.stencil_front, render.stencil_back,
                               gl.framebuffers.clear_stencil)),
    GROUP(TRANSFORM, copy(fixed.transform, render.clip_distances, render.depth_clamp, render.origin_is_upper_left,
                          render.depth_is_zero_to_one)),
    GROUP(VIEWPORT, for (ViewportState& viewport : render.viewports) copy(viewport.area, viewport.depth_range)),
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

void copy_groups(Context& gl, std::span<const Group> groups, SavedAttributes& saved, bool restores) {
  // The materials that follow the colour keep it, if a pop ends that.
  if (gl.fixed->lighting.color_material) gl.fixed->keep_tracked_colors();
  Copier copier(saved.values, restores);
  for (const Group& group : groups) {
    if (saved.groups & group.bit) group.copy(gl, copier);
  }
}

template <auto& groups, auto member>
void Push(Context& gl, GLbitfield mask) {
  std::vector<SavedAttributes>& stack = gl.legacy->attributes.*member;
  if (stack.size() == kMaxDepth)
    return gl.error(GL_STACK_OVERFLOW, "the stack holds only %zu sets of attributes", kMaxDepth);
  SavedAttributes saved{mask};
  copy_groups(gl, groups, saved, false);
  stack.push_back(std::move(saved));
}

template <auto& groups, auto member>
void Pop(Context& gl) {
  std::vector<SavedAttributes>& stack = gl.legacy->attributes.*member;
  if (stack.empty()) return gl.error(GL_STACK_UNDERFLOW, "no attributes have been pushed");
  SavedAttributes saved = std::move(stack.back());
  stack.pop_back();
  gl.touch(Flags<Dirty>::all());
  copy_groups(gl, groups, saved, true);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY_AS(PushAttrib, (Push<kServerGroups, &AttributeStacks::server>), compat),
    GL_ENTRY_AS(PopAttrib, (Pop<kServerGroups, &AttributeStacks::server>), compat),
    GL_ENTRY_AS(PushClientAttrib, (Push<kClientGroups, &AttributeStacks::client>), compat),
    GL_ENTRY_AS(PopClientAttrib, (Pop<kClientGroups, &AttributeStacks::client>), compat),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_ATTRIB_STACK_DEPTH, compat, gl.legacy->attributes.server.size()),
    GL_STATE(GL_CLIENT_ATTRIB_STACK_DEPTH, compat, gl.legacy->attributes.client.size()),
    GL_STATE(GL_MAX_ATTRIB_STACK_DEPTH, compat, kMaxDepth),
    GL_STATE(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, compat, kMaxDepth),
};

}  // namespace

constinit const Chapter kAttributeStackChapter{kEntryPoints, kQueries};

}  // namespace paneless::gl
