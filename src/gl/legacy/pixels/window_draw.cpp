#include "gl/legacy/pixels/window_draw.h"

#include <cmath>

#include "gl/draw/checks.h"
#include "gl/draw/feedback.h"
#include "gl/fixed/internal_program.h"
#include "gl/fixed/key.h"
#include "gl/framebuffer/buffers.h"
#include "gl/legacy/override.h"
#include "gl/legacy/state.h"
#include "gl/program/linked_program.h"
#include "gl/texture/texture.h"
#include "gl/vertex/vertex_array.h"
#include "gpu/transfer/blit.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gl {
namespace {

// The uniforms, as kVertexPrelude names them.
struct Given {
  Placement placement;
  Vec2 size;
  GLfloat clip_scale;
  GLfloat depth;
  Vec4 distance;
  Vec4 color;
  Vec4 secondary_color;
  std::array<Vec4, kMaxFixedUnits> tex_coords;
};

constexpr char kVertexPrelude[] = R"(#version 150 compatibility
  uniform vec4 given[13];
  out vec4 gl_TexCoord[8];
  #define placement given[0]
  #define size given[1].xy
  #define clip_scale given[1].z
  #define raster_depth given[1].w
  #define raster_color given[3]
  #define corner vec2(gl_VertexID & 1, gl_VertexID >> 1)
  #define nth_pixel vec2(gl_InstanceID % int(size.x), gl_InstanceID / int(size.x))
  void emit(vec2 pixel, float depth, vec4 color) {
    gl_Position = vec4((placement.xy + pixel * placement.zw) * clip_scale - 1.0, depth, 1);
    gl_FogFragCoord = given[2].x;
    gl_FrontColor = color;
    gl_FrontSecondaryColor = given[4];
    for (int i = 0; i < 8; ++i) gl_TexCoord[i] = given[5 + i];
  }
)";

// Each is the end of a vertex stage.
struct Technique {
  const char* vertex;
};

constexpr Technique kTriangles{"in vec2 pixel; void main() { emit(pixel, raster_depth, raster_color); }"};
constexpr Technique kOneQuad{
    "flat out vec4 place; void main() { place = placement; emit(corner * size, raster_depth, raster_color); "
    "}"};
constexpr Technique kColorCells{
    "in vec4 color; void main() { emit(nth_pixel + corner, raster_depth, color); }"};
constexpr Technique kDepthCells{
    "in float depth; void main() { emit(nth_pixel + corner, depth, raster_color); }"};

LinkedProgram& program_for(Context& gl, const Technique& technique) {
  std::shared_ptr<LinkedProgram>& program = gl.legacy->pixels.programs[&technique];
  if (!program) program = make_internal_program(gl, std::string(kVertexPrelude) + technique.vertex);
  return *program;
}

void give_uniforms(const Context& gl, LinkedProgram& program, const Placement& placement, gpu::Extent size) {
  const RasterPosition& raster = gl.legacy->pixels.raster;
  const Given given{placement,
                    {static_cast<GLfloat>(size.width), static_cast<GLfloat>(size.height)},
                    2 / static_cast<GLfloat>(gl.limits.renderbuffer_size),
                    clamp_to_unit(raster.window[2]),
                    {raster.distance},
                    raster.color,
                    raster.secondary_color,
                    raster.tex_coords};
  constexpr auto kStage = static_cast<size_t>(Stage::vertex);
  const auto uniform = std::ranges::find(program.program().uniforms, "given[0]", &shader::Resource::name);
  store_unaligned(program.uniform_data(kStage) + *uniform->stage_offsets[kStage], given);
  program.touch_uniforms(kStage);
}

// Sets aside all that applies to vertices and polygons and not to pixels.
class WindowScope {
 public:
  WindowScope(Context& gl, LinkedProgram& program, bool is_mirrored)
      : gl_(gl), render_(gl.render), was_paused_(std::exchange(gl.draws.feedback->paused, true)) {
    RenderState& render = gl.render;
    const auto side = static_cast<GLfloat>(gl.limits.renderbuffer_size);
    render.viewports[0] = {.area = {0, 0, side, side}, .scissor = render.viewports[0].scissor};
    render.origin_is_upper_left = render.cull_face = render.polygon_smooth = false;
    render.depth_is_zero_to_one = true;
    render.front_is_clockwise = is_mirrored;
    render.polygon_mode = render.back_polygon_mode = gpu::PolygonMode::fill;
    render.polygon_offset = {};
    gl.fixed->detour.stand_in = &program;
    touch();
  }
  WindowScope(const WindowScope&) = delete;
  WindowScope& operator=(const WindowScope&) = delete;
  ~WindowScope() {
    gl_.render = render_;
    gl_.draws.feedback->paused = was_paused_;
    gl_.fixed->detour.stand_in = nullptr;
    touch();
  }

 private:
  void touch() { gl_.touch({Dirty::program, Dirty::viewport, Dirty::raster}); }

  Context& gl_;
  RenderState render_;
  bool was_paused_;
};

void draw(Context& gl, const Technique& technique, const Placement& placement, gpu::Extent size,
          const DrawCall& call, Floats floats) {
  LinkedProgram& program = program_for(gl, technique);
  give_uniforms(gl, program, placement, size);
  const BoundArray array = bind_floats(gl, floats);
  const WindowScope scope(gl, program, (placement.zoom[0] < 0) != (placement.zoom[1] < 0));
  if (DrawCache* cache = prepare_draw(gl, call)) submit_draw(gl, *cache, call);
}

// For the fixed fragment stage, which reads the picture itself.
void draw_as_quad(Context& gl, const gpu::Subresource& picture, bool is_color, const Placement& placement) {
  struct Swap {
    ~Swap() {
      gl.textures.unit(kPictureUnit) = std::move(unit);
      gl.touch(Dirty::textures);
    }
    Context& gl;
    TextureUnit unit;
  };
  auto texture = std::make_shared<Texture>(0, TextureType::texture_2d);
  texture->sampler = {.desc = {}};
  texture->adopt({StoredImage::of(picture)});
  const Swap swap{gl, std::exchange(gl.textures.unit(kPictureUnit), {.textures = {std::move(texture)}})};
  const Override input(gl.fixed->detour.picture, is_color ? PictureInput::colors : PictureInput::depths);
  draw(gl, kOneQuad, placement, picture.extent(), {{gpu::Topology::triangle_strip}, 4}, {});
}

// A quad for each pixel, whose value thus reaches a fragment shader as that of a vertex.
void draw_as_cells(Context& gl, const gpu::Subresource& picture, bool is_color, const Placement& placement) {
  const gpu::Extent size = picture.extent();
  const auto layout = gpu::PixelLayout::tight(is_color ? gpu::Format::rgba32f : gpu::Format::d32f, size);
  std::vector<std::byte> values(layout.layer_pitch);
  gpu::download(gl.stream(), gpu::Region::of(picture), {values.data(), layout});
  draw(gl, is_color ? kColorCells : kDepthCells, placement, size,
       {{gpu::Topology::triangle_strip}, 4, size.width * size.height},
       {values.data(), static_cast<uint8_t>(is_color ? 4 : 1), 1});
}

// GL 4.6 compatibility §18.1.1: of the fragment operations, only the scissor and the write masks apply.
void write_directly(Context& gl, const gpu::Subresource& picture, PixelKind kind,
                    const Placement& placement) {
  const Buffers buffers(gl, Side::draw);
  const gpu::Rect clip = gl.render.scissored(gpu::Rect::of(buffers.extent));
  if (clip.empty() || gl.render.rasterizer_discard || gl.draws.is_suppressed(gl)) return;
  const auto axis = [&](size_t i, uint32_t size) {
    const auto edge = [&](double pixel) {
      return std::llrint(std::fmin(
          std::fmax(std::ceil(placement.origin[i] + pixel * placement.zoom[i] - 0.5), -0x1p40), 0x1p40));
    };
    return gpu::BlitAxis{0, size, edge(0), edge(size)};
  };
  gpu::blit(gl.stream(),
            {.from = picture,
             .to = buffers.images[kStencilPoint].picture,
             .x = axis(0, picture.extent().width),
             .y = axis(1, picture.extent().height),
             .clip = clip,
             .aspect = kind == PixelKind::depth_stencil && gl.render.depth_mask ? gpu::Aspect::depth_stencil
                                                                                : gpu::Aspect::stencil,
             .stencil_mask = static_cast<uint8_t>(gl.render.stencil_front.write_mask)});
}

}  // namespace

BoundArray bind_floats(Context& gl, Floats floats) {
  std::shared_ptr<VertexArray>& array = gl.legacy->pixels.array;
  if (!array) array = std::make_shared<VertexArray>(0);
  array->enable(0, floats.data != nullptr);
  array->attributes[0].format.components = floats.components;
  array->bindings[0] = {nullptr, reinterpret_cast<GLintptr>(floats.data), true, floats.components * 4,
                        floats.divisor};
  return {gl, array};
}

void draw_held_bitmaps(Context& gl) {
  if (gl.legacy->pixels.held_bitmaps.empty()) return;
  const std::vector<Vec2> corners = std::exchange(gl.legacy->pixels.held_bitmaps, {});
  update_diversion(gl);
  const DrawCall call{{gpu::Topology::triangles, 3}, static_cast<uint32_t>(corners.size())};
  draw(gl, kTriangles, {{0, 0}, {1, 1}}, {}, call, {corners.data(), 2});
}

void draw_picture(Context& gl, const gpu::Subresource& picture, PixelKind kind, const Placement& placement) {
  if (kind >= PixelKind::stencil) return write_directly(gl, picture, kind, placement);
  const auto draw_as = shading_in_use(gl).of(Stage::fragment) ? draw_as_cells : draw_as_quad;
  draw_as(gl, picture, kind == PixelKind::color, placement);
}

}  // namespace paneless::gl
