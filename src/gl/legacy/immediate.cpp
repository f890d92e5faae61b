#include "gl/legacy/immediate.h"

#include "gl/buffer/buffer.h"
#include "gl/draw/render_state.h"
#include "gl/legacy/diversion.h"
#include "gl/legacy/geometry.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/marks.h"
#include "gl/legacy/override.h"
#include "gl/legacy/pixels/window_draw.h"
#include "gl/legacy/state.h"

namespace paneless::gl {
namespace {

// Enough to make the cost of a draw vanish, and little enough to stay in the cache.
constexpr size_t kMostHeldBytes = 128 << 10;
constexpr const char* kInBlock = "it is not allowed between glBegin and glEnd";

DrawCall whole_of(Immediate& immediate, const Assembly& assembly, bool is_flat) {
  const std::span<const Block> blocks = assembly.blocks();
  const Primitive& first = blocks[0].primitive;
  const auto is_plain_list = [](const Block& block) {
    return block.primitive.list_vertices && block.primitive.shape == Shape::native;
  };
  if (!can_join(blocks) || (blocks.size() == 1 && first.shape == Shape::native) ||
      std::ranges::all_of(blocks, is_plain_list))
    return {first, assembly.vertex_count()};
  while (immediate.order.size() < assembly.vertex_count()) immediate.order.push_back(immediate.order.size());
  immediate.indices.clear();
  append_blocks(blocks, immediate.order, is_flat, immediate.indices);
  return with_list({}, first.kind, immediate.indices);
}

bool has_vertex_shader(const Context& gl) {
  return shading_in_use(gl).of(Stage::vertex) != nullptr;
}

void draw_blocks(Context& gl, const Assembly& assembly) {
  if (assembly.blocks().empty()) return;
  Immediate& immediate = gl.legacy->immediate;
  VertexArray& array = *geometry_array(gl);
  if (needs_whole_primitives(gl)) {
    assembly.layout().describe(array, nullptr, assembly.vertices().data());  // The host reads them again.
  } else {
    if (!immediate.buffer) immediate.buffer = std::make_shared<Buffer>(0);
    immediate.buffer->storage = gpu::Buffer(gl.stream().scratch(assembly.vertices()));
    assembly.layout().describe(array, immediate.buffer);
  }
  const Geometry geometry{.blocks = assembly.blocks(), .whole = [&](const DrawCache& cache) {
                            return whole_of(immediate, assembly, cache.executable.has_flat_varyings);
                          }};
  if (immediate.materials.empty()) return draw_geometry(gl, geometry);
  Materials& current = gl.fixed->lighting.materials;
  const Marks marks(gl, {Dirty::fixed_key, Dirty::fixed_current, Dirty::vertex_sources});
  const Override last(current, immediate.materials.finish(assembly.vertex_count(), current));
  const Override arrays(gl.fixed->detour.material_arrays,
                        has_vertex_shader(gl) ? 0 : immediate.materials.describe(array));
  draw_geometry(gl, geometry);
}

void release_columns(Context& gl) {
  Assembly& assembly = gl.legacy->immediate.assembly;
  for (const uint32_t array : SetBits(assembly.columns() & ~1U))
    set_current_attribute(gl, assembly.get(array));
}

// glBegin has the errors of a draw. The fixed stages are prepared for that only if they could have any but
// the framebuffer's, as their program depends on attributes that are still to come.
bool check_can_draw(Context& gl, const Primitive& primitive) {
  if (gl.programs.current || gl.programs.pipeline || primitive.kind == PrimitiveKind::patches ||
      has_restricted_blending(gl))
    return check_geometry(gl, primitive);
  return !gl.dirty().any(Dirty::framebuffer) || draw_target(gl).has_value();
}

}  // namespace

void give_attribute(Context& gl, uint32_t array, const std::array<GLfloat, 4>& value) {
  Assembly& assembly = gl.legacy->immediate.assembly;
  if (!assembly.has_floats_for(array) || (array == 0 && !assembly.is_open()) || gl.legacy->lists.compilation)
    return give_attribute(gl, AttributeValue::of(array, value));
  assembly.set_floats(array, value);
  if (array == 0) assembly.add_vertex();
}

void give_attribute(Context& gl, const AttributeValue& value) {
  if (gl.legacy->lists.is_recording()) return record_step(gl, value);
  Assembly& assembly = gl.legacy->immediate.assembly;
  if (value.is_position() ? !assembly.is_open() : gl.legacy->immediate.is_idle())
    return set_current_attribute(gl, value);
  if (!assembly.has_column_for(value)) assembly.add_column(current_attribute(gl, value.array, value.is_long));
  assembly.set(value);
  if (value.is_position()) assembly.add_vertex();
}

void make_way_for_material(Context& gl) {
  Immediate& immediate = gl.legacy->immediate;
  // A shader has one material for a draw. With a shader, glBegin has prepared the engine.
  const bool is_uniform =
      has_vertex_shader(gl) || (shading_in_use(gl).of(Stage::fragment) && gl.fixed->engine &&
                                gl.fixed->engine->shaders_read_material());
  if (!immediate.assembly.is_open() || is_uniform) draw_held_vertices(gl);
  immediate.materials.note(immediate.assembly.vertex_count(), gl.fixed->lighting.materials);
}

void give_array_element(Context& gl, uint32_t vertex) {
  fetch_vertex(gl, vertex, [&](const AttributeValue& value) { give_attribute(gl, value); });
}

bool begin_block(Context& gl, const Primitive& primitive) {
  if (ListState& lists = gl.legacy->lists; lists.is_recording()) {
    if (lists.compilation->open_block) return gl.fail(GL_INVALID_OPERATION, "%s", kInBlock);
    lists.compilation->open_block = primitive;
    record_step(gl, primitive);
    return true;
  }
  Assembly& assembly = gl.legacy->immediate.assembly;
  if (!check_outside_block(gl)) return false;
  draw_held_bitmaps(gl);
  if (!assembly.takes(primitive)) draw_held_vertices(gl);
  if (assembly.blocks().empty()) {
    if (!check_can_draw(gl, primitive)) return false;
    gl.divert_calls(true);
  }
  assembly.begin(primitive);
  return true;
}

void restart_block(Context& gl) {
  const Assembly& assembly = gl.legacy->immediate.assembly;
  const ListState& lists = gl.legacy->lists;
  std::optional<Primitive> primitive = lists.is_recording() ? lists.compilation->open_block : std::nullopt;
  if (!lists.is_recording() && assembly.is_open()) primitive = assembly.blocks().back().primitive;
  if (!primitive) return;
  end_block(gl);
  begin_block(gl, *primitive);
}

void end_block(Context& gl) {
  if (ListState& lists = gl.legacy->lists; lists.is_recording()) {
    lists.compilation->open_block.reset();
    return record_step(gl, BlockEnd{});
  }
  Assembly& assembly = gl.legacy->immediate.assembly;
  if (!assembly.is_open()) return gl.error(GL_INVALID_OPERATION, "no glBegin came before it");
  assembly.end();
  if (assembly.blocks().empty() || assembly.vertices().size() > kMostHeldBytes ||
      !gl.legacy->immediate.materials.empty())
    draw_held_vertices(gl);
}

void draw_held_vertices(Context& gl) {
  Assembly& assembly = gl.legacy->immediate.assembly;
  // Even a draw that throws must not be tried again by every later call.
  struct Ending {
    ~Ending() {
      rest ? void(assembly = std::move(*rest)) : assembly.clear();
      gl.legacy->immediate.materials.clear();
      update_diversion(gl);
    }
    Context& gl;
    Assembly& assembly;
    std::optional<Assembly> rest;
  };
  release_columns(gl);
  Ending ending{gl, assembly, assembly.is_open() ? std::optional(assembly.split()) : std::nullopt};
  draw_blocks(gl, assembly);
}

AttributeValue latest_attribute(const Context& gl, uint32_t array) {
  const Assembly& assembly = gl.legacy->immediate.assembly;
  return assembly.columns() >> array & 1 ? assembly.get(array) : current_attribute(gl, array);
}

bool check_outside_block(Context& gl) {
  return !gl.legacy->immediate.assembly.is_open() || gl.fail(GL_INVALID_OPERATION, "%s", kInBlock);
}

}  // namespace paneless::gl
