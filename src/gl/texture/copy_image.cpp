// EXT_copy_image
#include "gl/chapter.h"
#include "gl/framebuffer/renderbuffer.h"
#include "gl/texture/targets.h"
#include "gpu/transfer/copy.h"

namespace paneless::gl {
namespace {

// One side of a copy. The faces of a cube map count as the layers of one image.
std::optional<StoredImage> find_image(Context& gl, GLuint name, GLenum target, GLint level) {
  if (target == GL_RENDERBUFFER) {
    const Renderbuffer* renderbuffer = gl.shared().renderbuffers.find(name);
    if (!renderbuffer) return gl.fail(GL_INVALID_VALUE, "%u is not a renderbuffer", name);
    if (level != 0) return gl.fail(GL_INVALID_VALUE, "a renderbuffer has only level 0");
    if (!renderbuffer->image.format)
      return gl.fail(GL_INVALID_OPERATION, "renderbuffer %u has no storage", name);
    return renderbuffer->image;
  }
  const auto found = texture_target(gl, target, ~TextureTypes(TextureType::external));
  if (!found) return {};
  Texture* texture = gl.shared().textures.find(name);
  if (!texture) return gl.fail(GL_INVALID_VALUE, "%u is not a texture", name);
  if (texture->type != found->type) return gl.fail(GL_INVALID_ENUM, "texture %u has another target", name);
  if (!texture->has_levels_for(texture->sampler))
    return gl.fail(GL_INVALID_OPERATION, "texture %u is incomplete", name);
  const LevelRange one_level{static_cast<uint32_t>(level), static_cast<uint32_t>(level)};
  if (!texture->is_consistent(one_level))
    return gl.fail(GL_INVALID_VALUE, "texture %u has no level %d", name, level);

  texture->gather(gl, one_level);
  StoredImage image = texture->image(level);
  image.extent.depth *= texture->faces();
  return image;
}

bool are_compatible(const InternalFormat& a, const InternalFormat& b) {
  const auto has_class = [](const InternalFormat& format) {
    const gpu::FormatInfo& layout = format.info();
    const bool is_packed_short = layout.bytes == 2 && layout.blue_bits != 0;
    return layout.is_color() && !is_packed_short && !format.is_luminance_or_alpha() &&
           format.name != GL_ETC1_RGB8_OES;
  };
  if (a.layout == b.layout) return true;
  if (!has_class(a) || !has_class(b) || a.info().bytes != b.info().bytes) return false;
  // The classes of ETC2 and EAC are pairs of neighbouring names, and each S3TC format is its own.
  const bool are_paired = a.name >= GL_COMPRESSED_R11_EAC && a.name / 2 == b.name / 2;
  return !a.info().is_compressed() || !b.info().is_compressed() || are_paired;
}

std::optional<gpu::Region> check_blocks(Context& gl, const StoredImage& image, Offset offset, Size size) {
  auto region = check_region(gl, image, offset, size);
  if (region && !is_block_aligned(image, *region))
    return gl.fail(GL_INVALID_VALUE, "the region splits a block");
  return region;
}

void CopyImageSubDataEXT(Context& gl, GLuint from_name, GLenum from_target, GLint from_level, GLint from_x,
                         GLint from_y, GLint from_z, GLuint to_name, GLenum to_target, GLint to_level,
                         GLint to_x, GLint to_y, GLint to_z, GLsizei width, GLsizei height, GLsizei depth) {
  const auto from = find_image(gl, from_name, from_target, from_level);
  const auto to = from ? find_image(gl, to_name, to_target, to_level) : std::nullopt;
  if (!to) return;
  if (!are_compatible(*from->format, *to->format)) {
    return gl.error(GL_INVALID_OPERATION, "formats 0x%04X and 0x%04X are not compatible", from->requested,
                    to->requested);
  }
  if (from->samples != to->samples) return gl.error(GL_INVALID_OPERATION, "the sample counts differ");
  const auto source = check_blocks(gl, *from, {from_x, from_y, from_z}, {width, height, depth});
  if (!source) return;

  // As many blocks as the source has. The last one may hang over the edge.
  const auto pixels = [&](uint32_t source_pixels, GLint start, uint32_t edge) {
    const int64_t block = to->format->info().block;
    const int64_t size = from->format->info().blocks(source_pixels) * block;
    const int64_t overhang = start + size - edge;
    return static_cast<GLsizei>(overhang > 0 && overhang < block ? size - overhang : size);
  };
  const auto destination =
      check_blocks(gl, *to, {to_x, to_y, to_z},
                   {pixels(width, to_x, to->extent.width), pixels(height, to_y, to->extent.height), depth});
  if (destination && !source->extent.empty()) gpu::copy_bits(gl.stream(), *source, *destination);
}

constexpr EntryPoint kEntryPoints[] = {GL_ENTRY(CopyImageSubDataEXT, EXT_copy_image)};

}  // namespace

constinit const Chapter kCopyImageChapter{kEntryPoints};

}  // namespace paneless::gl
