// How calls become the steps of a list: GL 4.6 compatibility §21.4.

#include "gl/legacy/lists/recording.h"

#include "base/log.h"
#include "gl/buffer/buffer.h"
#include "gl/legacy/evaluators.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/override.h"
#include "gl/legacy/pixels/bits.h"
#include "gl/legacy/state.h"

namespace paneless::gl {
namespace {

using Copy = std::vector<std::byte>;

constexpr GLint kBothBorders = 2;
// A draw of more vertices gains little by joining its neighbours, and as steps it would take much memory.
constexpr uint32_t kMostJoinedVertices = 256;

// Any other parameter is one number.
uint32_t parameter_size(GLenum name) {
  switch (name) {
    case GL_AMBIENT:
    case GL_AMBIENT_AND_DIFFUSE:
    case GL_COLOR:
    case GL_DIFFUSE:
    case GL_EMISSION:
    case GL_EYE_PLANE:
    case GL_FOG_COLOR:
    case GL_LIGHT_MODEL_AMBIENT:
    case GL_OBJECT_PLANE:
    case GL_PATCH_DEFAULT_OUTER_LEVEL:
    case GL_POSITION:
    case GL_SPECULAR:
    case GL_TEXTURE_BORDER_COLOR:
    case GL_TEXTURE_ENV_COLOR:
    case GL_TEXTURE_SWIZZLE_RGBA: return 4;
    case GL_COLOR_INDEXES:
    case GL_POINT_DISTANCE_ATTENUATION:
    case GL_SPOT_DIRECTION: return 3;
    case GL_PATCH_DEFAULT_INNER_LEVEL: return 2;
    default: return 1;
  }
}

std::optional<Copy> copy_bytes(Context& gl, Buffer* buffer, const void* pointer, int64_t size) {
  if (size <= 0 || (!buffer && !pointer)) return Copy();
  const auto offset = reinterpret_cast<GLintptr>(pointer);
  if (buffer && (buffer->is_locked() || !buffer->contains(offset, size)))
    return gl.fail(GL_INVALID_OPERATION, "the unpack buffer is mapped, or too small");
  const gpu::HostBytes stored = buffer ? buffer->storage.read(gl.stream(), offset, size) : nullptr;
  const Bytes source = bytes(buffer ? stored.get() : pointer, size);
  return Copy(source.begin(), source.end());
}

bool is_texture_size(const Context& gl, Size size) {
  return std::max({size.width, size.height, size.depth}) <= gl.limits.texture_size + kBothBorders;
}

// Null unless an image of this size in that format takes so many bytes.
const InternalFormat* compressed_format(const Context& gl, GLenum name, Size size, GLsizei bytes) {
  const InternalFormat* format = sized_format(gl, name);
  if (!format || !format->info().is_compressed() || std::min({size.width, size.height, size.depth}) <= 0 ||
      !is_texture_size(gl, size))
    return nullptr;
  const gpu::Extent layer{static_cast<uint32_t>(size.width), static_cast<uint32_t>(size.height)};
  return gpu::PixelLayout::tight(format->layout, layer).layer_pitch * size.depth == bytes ? format : nullptr;
}

// Empty if the arguments are wrong, which the call itself will report. Nothing, with the error, if the unpack
// buffer cannot serve.
std::optional<Copy> copy_array(Context& gl, const ArrayRule& array, std::span<const Word> arguments) {
  std::array<GLint, ArrayRule::kMostOperands> operands{1, 1, 1, 1, 1};
  for (size_t i = 0; i < array.operand_count; ++i)
    operands[i] = from_word<GLint>(arguments[array.operands[i]]);
  const auto [a, b, c, d, e] = operands;
  const auto* pointer = from_word<const void*>(arguments[array.argument]);
  const auto elements = [&](int64_t count, Buffer* buffer = nullptr) {
    return copy_bytes(gl, buffer, pointer, count * array.element_size);
  };
  switch (array.length) {
    case Length::blocks:
      if (const InternalFormat* format = compressed_format(gl, b, {c, d, e}, a))
        return tight_blocks(gl, {c, d, e}, array.operand_count == 5, format->layout, pointer);
      [[fallthrough]];
    case Length::unpacked: return elements(a, gl.buffers.pixel_unpack.get());
    case Length::by_name: return elements(parameter_size(a));
    case Length::list_names: return elements(int64_t{a} * list_name_size(b));
    case Length::control_points:
      return elements(control_point_span(a, {b, array.operand_count > 3 ? d : b}, {c, e}));
    case Length::texels:
      if (!is_texture_size(gl, {c, d, e})) return Copy();
      [[fallthrough]];
    case Length::image: return tight_copy(gl, {c, d, e}, array.operand_count == 5, a, b, pointer);
    case Length::bitmap: return tight_copy(gl, {a, b, 1}, false, GL_COLOR_INDEX, GL_BITMAP, pointer);
    case Length::stipple: return tight_copy(gl, {32, 32, 1}, false, GL_COLOR_INDEX, GL_BITMAP, pointer);
    default: return elements(a);
  }
}

// A call that a list keeps.
class Command {
 public:
  Command(const Rule& rule, const Call& call)
      : name_(call.name),
        hold_(call.hold),
        place_(rule.place),
        function_(call.function),
        arguments_(call.arguments.begin(), call.arguments.end()) {}

  bool take_array(Context& gl, const ArrayRule& array) {
    std::optional<Copy> copy = copy_array(gl, array, arguments_);
    if (!copy) return false;
    const bool is_unpacked = array.length == Length::unpacked || array.length >= Length::image;
    unpacks_ |= is_unpacked;
    Word& pointer = arguments_[array.argument];
    if (copy->empty() && (is_unpacked || pointer == 0)) {
      pointer = 0;
    } else {
      copy->reserve(1);
      pointer = to_word(arrays_.emplace_back(std::make_shared<Copy>(std::move(*copy)))->data());
    }
    return true;
  }

  void operator()(Context& gl) const {
    gl.name_call(name_);
    if (!make_way(gl, place_)) return;
    if (hold_ == Hold::write) gl.take_write_lock();
    if (!unpacks_) return function_(gl, arguments_.data());
    const Override store(gl.textures.unpack, {.alignment = 1});
    const Override buffer(gl.buffers.pixel_unpack, nullptr);
    function_(gl, arguments_.data());
  }

 private:
  const char* name_;
  Hold hold_;
  Place place_;
  bool unpacks_ = false;
  AnyFunction function_;
  std::vector<Word> arguments_;
  std::vector<std::shared_ptr<Copy>> arrays_;  // Some arguments point into them.
};

}  // namespace

void record_call(Context& gl, const Rule& rule, const Call& call) {
  Compilation& compilation = *gl.legacy->lists.compilation;
  if (rule.listing == Listing::refused)
    return gl.error(GL_INVALID_OPERATION, "a display list cannot hold this command");
  if (rule.listing == Listing::expanded) {
    const Override expanding(compilation.expands_draw, true);
    return call.function(gl, call.arguments.data());
  }
  Command command(rule, call);
  for (const ArrayRule& array : rule.arrays) {
    if (array.length != Length::none && !command.take_array(gl, array)) return;
  }
  if (rule.place == Place::own) compilation.open_block.reset();  // Another list may end it.
  record_step(gl, std::move(command));
}

bool records_draws(const Context& gl) {
  const ListState& lists = gl.legacy->lists;
  return lists.is_recording() && lists.compilation->expands_draw;
}

void record_draw(Context& gl, const DrawCall& call) {
  if (!check_arrays_not_mapped(gl)) return;
  std::optional<Compilation>& compilation = gl.legacy->lists.compilation;
  if (call.count > kMostJoinedVertices && (gl.vertices.array->enabled & kPositionArrays) &&
      !compilation->open_block)
    return record_step(gl, mesh_from_arrays(gl, call));
  for (const auto& run : vertex_runs(gl, call)) {
    give_block(gl, call.primitive, [&] {
      for (const uint32_t index : run) {
        if (const int64_t vertex = int64_t{index} + call.first_vertex; vertex >= 0)
          give_array_element(gl, vertex);
      }
    });
    if (auto* end = compilation->steps.empty() ? nullptr : std::get_if<BlockEnd>(&compilation->steps.back()))
      end->is_from_arrays = true;
  }
}

bool keep_error_in_list(Context& gl, const char* call, GLenum code, const char* format, va_list arguments) {
  if (!gl.legacy->lists.is_recording() || code == GL_OUT_OF_MEMORY || code == GL_CONTEXT_LOST) return false;
  if (rule_of(gl, call).listing != Listing::expanded) return false;
  record_step(gl, [call, code, text = format_text_list(format, arguments)](Context& gl) {
    gl.name_call(call);
    gl.error(code, "%s", text.c_str());
  });
  return true;
}

}  // namespace paneless::gl
