#include "gl/texture/border.h"

#include "gl/texture/targets.h"
#include "gpu/transfer/copy.h"

namespace paneless::gl {
namespace {

gpu::Region inside_of(const StoredImage& image) {
  const gpu::Region whole = gpu::Region::of(image.bordered);
  return {image.bordered.moved(0, whole.is_volume() ? image.border : 0), image.border,
          (whole.extent.height - image.extent.height) / 2, image.extent};
}

}  // namespace

StoredImage with_border(TextureType type, StoredImage image) {
  if (image.border == 0) return image;
  const Offset inside = inside_border(type, static_cast<GLint>(std::exchange(image.border, 0)));
  image.extent = {image.extent.width + 2 * inside.x, image.extent.height + 2 * inside.y,
                  image.extent.depth + 2 * inside.z};
  image.picture = std::exchange(image.bordered, {});
  return image;
}

void copy_into_border(Context& gl, const StoredImage& image) {
  if (image.bordered.image)
    gpu::copy_bits(gl.stream(), {image.picture, 0, 0, image.extent}, inside_of(image));
}

void copy_out_of_border(Context& gl, const StoredImage& image) {
  if (image.bordered.image)
    gpu::copy_bits(gl.stream(), inside_of(image), {image.picture, 0, 0, image.extent});
}

}  // namespace paneless::gl
