// GL 4.6 §18.3.2
#include "gl/api/api_table.h"
#include "gl/framebuffer/renderbuffer.h"
#include "gl/texture/targets.h"
#include "gpu/transfer/copy.h"

namespace paneless::gl {
namespace {

// In desktop GL, a name that was generated and never bound counts as an object with no storage.
Failure refuse_name(Context& gl, const NameTable& table, GLuint name, const char* what) {
  return gl.fail(gl.has(desktop) && table.is_reserved(name) ? GL_INVALID_OPERATION : GL_INVALID_VALUE,
                 "%u is not a %s", name, what);
}

// One side of a copy. The faces of a cube map count as the layers of one image.
std::optional<StoredImage> find_side(Context& gl, GLuint name, GLenum target, GLint level) {
  if (target == GL_RENDERBUFFER) {
    const Renderbuffer* renderbuffer = gl.shared().renderbuffers.find(name);
    if (!renderbuffer) return refuse_name(gl, gl.shared().renderbuffers, name, "renderbuffer");
    if (level != 0) return gl.fail(GL_INVALID_VALUE, "a renderbuffer has only level 0");
    if (!renderbuffer->image.format)
      return gl.fail(GL_INVALID_OPERATION, "renderbuffer %u has no storage", name);
    return renderbuffer->image;
  }
  const auto found = texture_target(gl, target, kPixelTypes | kMultisampleTypes);
  if (!found) return {};
  Texture* texture = gl.shared().textures.find(name);
  if (!texture) return refuse_name(gl, gl.shared().textures, name, "texture");
  if (texture->type != found->type) return gl.fail(GL_INVALID_ENUM, "texture %u has another target", name);
  if (!texture->has_levels_for(texture->sampler))
    return gl.fail(GL_INVALID_OPERATION, "texture %u is incomplete", name);
  const LevelRange one_level{static_cast<uint32_t>(level), static_cast<uint32_t>(level)};
  if (!texture->is_consistent(one_level))
    return gl.fail(GL_INVALID_VALUE, "texture %u has no level %d", name, level);

  return texture->whole_level(level);
}

bool are_compatible(const InternalFormat& a, const InternalFormat& b) {
  const gpu::FormatInfo& first = a.info();
  const gpu::FormatInfo& second = b.info();
  if (a.is_luminance_or_alpha() || b.is_luminance_or_alpha())
    return a.layout == b.layout && a.format == b.format;
  if (first.linear == second.linear) return true;
  if (first.bytes != second.bytes || a.name == GL_ETC1_RGB8_OES || b.name == GL_ETC1_RGB8_OES) return false;
  if (first.is_compressed() != second.is_compressed())
    return (first.is_compressed() ? b : a).view_class() != GL_NONE;
  // The signed and the unsigned form of EAC have neighbouring names.
  if (first.compression == gpu::Compression::etc) return a.name / 2 == b.name / 2;
  return a.view_class() != GL_NONE && a.view_class() == b.view_class();
}

std::optional<gpu::Region> check_blocks(Context& gl, const StoredImage& image, Offset offset, Size size) {
  auto region = check_region(gl, image, offset, size);
  if (region && !is_block_aligned(*region)) return gl.fail(GL_INVALID_VALUE, "the region splits a block");
  return region;
}

void CopyImageSubData(Context& gl, GLuint from_name, GLenum from_target, GLint from_level, GLint from_x,
                      GLint from_y, GLint from_z, GLuint to_name, GLenum to_target, GLint to_level,
                      GLint to_x, GLint to_y, GLint to_z, GLsizei width, GLsizei height, GLsizei depth) {
  const auto from = find_side(gl, from_name, from_target, from_level);
  const auto to = from ? find_side(gl, to_name, to_target, to_level) : std::nullopt;
  if (!to) return;
  if (!are_compatible(*from->format, *to->format)) {
    return gl.error(GL_INVALID_OPERATION, "formats 0x%04X and 0x%04X are not compatible", from->requested,
                    to->requested);
  }
  if (from->samples != to->samples) return gl.error(GL_INVALID_OPERATION, "the sample counts differ");
  const auto source = check_blocks(gl, *from, {from_x, from_y, from_z}, {width, height, depth});
  if (!source) return;

  // As many blocks as the source has. The last one may hang over the edge.
  const auto pixels = [](int64_t blocks, int64_t block, GLint start, uint32_t edge) {
    const int64_t overhang = start + blocks * block - edge;
    return static_cast<GLsizei>(blocks * block - (overhang > 0 && overhang < block ? overhang : 0));
  };
  const gpu::FormatInfo& from_layout = from->format->info();
  const gpu::FormatInfo& to_layout = to->format->info();
  const auto destination = check_blocks(
      gl, *to, {to_x, to_y, to_z},
      {pixels(from_layout.columns(width), to_layout.block_width, to_x, to->extent.width),
       pixels(from_layout.rows(height), to_layout.block_height, to_y, to->extent.height), depth});
  if (destination && !source->extent.empty()) gpu::copy_bits(gl.stream(), *source, *destination);
}

constexpr EntryPoint kEntryPoints[] = {GL_ENTRY(CopyImageSubData, EXT_copy_image | ARB_copy_image)};

}  // namespace

constinit const ApiTable kCopyImageApi{kEntryPoints};

}  // namespace paneless::gl
