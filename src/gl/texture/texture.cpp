#include "gl/texture/texture.h"

#include "gl/texture/border.h"
#include "gpu/transfer/blit.h"
#include "gpu/transfer/copy.h"
#include "gpu/transfer/mipmaps.h"

namespace paneless::gl {
namespace {

// Never destroyed, as a call may come after the destructors of statics.
const StoredImage& unspecified_image() {
  static const auto* image = new StoredImage;
  return *image;
}

void move_image(Context& gl, StoredImage& image, const gpu::Subresource& place) {
  if (image.picture == place) return;
  if (image.picture.format() == place.format()) {
    gpu::copy_bits(gl.stream(), {image.picture, 0, 0, image.extent}, {place, 0, 0, image.extent});
  } else {
    gpu::copy_picture(gl.stream(), image.picture, place);
  }
  image.picture = place;
}

}  // namespace

uint32_t full_level_count(TextureType type, gpu::Extent extent) {
  if (kSingleLevelTypes.any(type)) return 1;
  return std::bit_width(extent.width | extent.height | (type == TextureType::texture_3d ? extent.depth : 1));
}

Texture::Texture(GLuint name, TextureType type) : Object(name), type(type) {
  if (type == TextureType::external || type == TextureType::rectangle) {
    sampler.desc = {.mag_filter = gpu::Filter::linear, .min_filter = gpu::Filter::linear};
  }
}

uint32_t Texture::layers() const {
  if (!is_immutable()) return 0;
  return kArrayTypes.any(type) ? image(0).extent.depth : faces();
}

const StoredImage& Texture::image(uint32_t level, uint32_t face) const {
  const size_t index = size_t{level} * faces() + face;
  return index < images_.size() ? images_[index] : unspecified_image();
}

bool Texture::has_levels_after(uint32_t level) const {
  for (size_t index = (level + size_t{1}) * faces(); index < images_.size(); ++index) {
    if (images_[index].has_pixels()) return true;
  }
  return false;
}

gpu::Extent Texture::shrink(gpu::Extent extent, uint32_t levels) const {
  const auto halved = [levels](uint32_t size) { return std::max(size >> levels, 1U); };
  return {halved(extent.width), halved(extent.height),
          type == TextureType::texture_3d ? halved(extent.depth) : extent.depth};
}

LevelRange Texture::levels() const {
  LevelRange range{static_cast<uint32_t>(base_level), static_cast<uint32_t>(max_level)};
  if (is_immutable()) {
    range.first = std::min(range.first, stored_levels_ - 1);
    range.last = std::min(range.last, stored_levels_ - 1);
  }
  const uint32_t smallest = range.first + full_level_count(type, image(range.first).extent) - 1;
  range.last = std::max(std::min(range.last, smallest), range.first);
  return range;
}

bool Texture::is_consistent(LevelRange range) const {
  const StoredImage& base = image(range.first);
  if (!base.has_pixels()) return false;
  for (uint32_t level = range.first; level <= range.last; ++level) {
    for (uint32_t face = 0; face < faces(); ++face) {
      const StoredImage& other = image(level, face);
      if (other.format != base.format || other.border != base.border ||
          other.extent != shrink(base.extent, level - range.first))
        return false;
    }
  }
  return true;
}

LevelRange Texture::chain_around(uint32_t level) const {
  const auto leads_to_next = [this](uint32_t from) {
    return is_consistent({from, from + 1}) && full_level_count(type, image(from).extent) > 1;
  };
  LevelRange range{level, level};
  while (range.first > 0 && leads_to_next(range.first - 1)) --range.first;
  while (leads_to_next(range.last)) ++range.last;
  return range;
}

bool Texture::has_levels_for(const SamplerState& state) const {
  const LevelRange range = levels();
  if (!state.uses_mipmaps() || kSingleLevelTypes.any(type)) return is_consistent({range.first, range.first});
  return (is_immutable() || base_level <= max_level) && is_consistent(range);
}

uint32_t Texture::count_gathered(LevelRange range) const {
  const gpu::Subresource& base = image(range.first).picture;
  for (uint32_t step = 0; step < range.count(); ++step) {
    for (uint32_t face = 0; face < faces(); ++face) {
      const gpu::Subresource& picture = image(range.first + step, face).picture;
      if (picture.image != base.image || picture.level != base.level + step) return step;
    }
  }
  return range.count();
}

gpu::ImageDesc Texture::describe(const StoredImage& shape, uint32_t levels) const {
  gpu::ImageDesc desc{shape.format->layout,       shape.extent, info(type).image_type, levels, faces(),
                      std::max(shape.samples, 1U)};
  desc.writable = is_writable_;
  if (kArrayTypes.any(type)) desc.layers = std::exchange(desc.extent.depth, 1);
  return desc;
}

bool Texture::fits(const gpu::Image& chain, uint32_t chain_level, const StoredImage& shape) const {
  const gpu::ImageDesc wanted = describe(shape, 1);
  const gpu::ImageDesc& desc = chain.desc();
  return chain_level < desc.levels && desc.format == wanted.format && desc.layers == wanted.layers &&
         desc.samples == wanted.samples && chain.extent(chain_level) == wanted.extent;
}

gpu::Subresource Texture::find_place(Context& gl, uint32_t level, uint32_t face,
                                     const StoredImage& shape) const {
  for (size_t index = 0; index < images_.size(); ++index) {
    const gpu::Subresource& neighbour = images_[index].picture;
    // Wraps around, and so does not fit, for a level before the chain's first.
    const auto chain_level = static_cast<uint32_t>(neighbour.level + level - index / faces());
    if (neighbour.image && fits(*neighbour.image, chain_level, shape))
      return {neighbour.image, chain_level, face};
  }
  // A second level is the sign that a whole chain is coming. Most textures never get one.
  const auto base_index = static_cast<uint32_t>(base_level);
  const StoredImage& base = image(base_index, face);
  const uint32_t chain_levels = full_level_count(type, base.extent);
  if (base.has_pixels() && level > base_index && level - base_index < chain_levels &&
      base.format == shape.format && shrink(base.extent, level - base_index) == shape.extent) {
    return {gpu::Image::create(gl.device(), describe(base, chain_levels)), level - base_index, face};
  }
  return {gpu::Image::create(gl.device(), describe(shape, 1)), 0, face};
}

// Gives the texture storage of its own, with the same contents.
void Texture::orphan(Context& gl, const StoredImage* dropped) {
  for (size_t index = 0; index < images_.size(); ++index) {
    StoredImage& image = images_[index];
    if (&image == dropped) image = {};
    if (!image.has_pixels()) continue;
    move_image(
        gl, image,
        {gpu::Image::create(gl.device(), describe(image, 1)), 0, static_cast<uint32_t>(index % faces())});
  }
  sharing_ = Sharing::none;
  loan = nullptr;
  for (uint32_t level = 0; level < images_.size() / faces(); ++level) gather_faces(gl, level);
}

void Texture::specify(Context& gl, uint32_t level, uint32_t face, StoredImage shape) {
  const StoredImage& old = image(level, face);
  if (sharing_ == Sharing::none && old.has_shape_of(shape) && old.requested == shape.requested &&
      old.fixed_sample_locations == shape.fixed_sample_locations)
    return;
  touch_storage(gl);
  if (loan) adopt({});
  if (sharing_ != Sharing::none) orphan(gl, &image(level, face));

  shape.picture = shape.extent.empty() || is_proxy ? gpu::Subresource() : find_place(gl, level, face, shape);
  if (shape.border != 0 && shape.has_pixels()) {
    gpu::ImageDesc desc = describe(with_border(type, shape), 1);
    if (faces() > 1)
      std::tie(desc.type, desc.layers) = std::pair(info(TextureType::texture_2d).image_type, 1);
    shape.bordered = {gpu::Image::create(gl.device(), desc)};
  }
  images_.resize(std::max(images_.size(), (level + size_t{1}) * faces()));
  images_[level * faces() + face] = std::move(shape);
  gather_faces(gl, level);
}

void Texture::take_chain(StoredImage first, uint32_t levels) {
  std::vector<StoredImage> images;
  const gpu::Subresource start = first.picture;
  for (uint32_t level = 0; level < levels; ++level) {
    for (uint32_t face = 0; face < faces(); ++face) {
      first.picture = start.moved(level, face);
      images.push_back(first);
    }
    first.extent = shrink(first.extent, 1);
  }
  adopt({});
  images_ = std::move(images);
  if (!is_proxy) make_immutable();
}

void Texture::make_immutable() {
  origin_.levels = stored_levels_ = static_cast<uint32_t>(images_.size() / faces());
}

void Texture::allocate(Context& gl, uint32_t levels, StoredImage shape) {
  if (!is_proxy) shape.picture = {gpu::Image::create(gl.device(), describe(shape, levels))};
  take_chain(std::move(shape), levels);
  touch_storage(gl);
}

bool Texture::place(Context& gl, uint32_t levels, StoredImage shape, MemoryPlace where) {
  gpu::ImportedMemory* memory = imported_memory(gl, where.name);
  if (!memory) return false;
  gpu::ImageDesc desc = describe(shape, levels);
  desc.writable = false;
  if (!gpu::can_import_image(gl.device(), desc, tiling))
    return gl.fail(GL_INVALID_OPERATION, "the device cannot import such a texture with this tiling");
  shape.picture = {memory->make_image(gl.device(), desc, tiling, where.offset)};
  if (!shape.picture.image) return fail_to_fit(gl, where);
  take_chain(std::move(shape), levels);
  sharing_ = Sharing::imported;
  touch_storage(gl);
  return true;
}

void Texture::become_view(const Texture& original, const StoredImage& first, uint32_t levels,
                          uint32_t first_level, uint32_t first_layer) {
  take_chain(first, levels);
  const Origin& origin = original.origin_;
  origin_ = {origin.levels, origin.first_level + first_level, origin.first_layer + first_layer};
  sharing_ = original.sharing_;
}

void Texture::adopt(std::vector<StoredImage> levels) {
  images_ = std::move(levels);
  sharing_ = images_.empty() ? Sharing::none : Sharing::imported;
  loan = nullptr;
  sampled.reset();
  sampled_copy = {};
  slice_copies.clear();
}

void Texture::move_to(Context& gl, LevelRange range, const std::shared_ptr<gpu::Image>& chain,
                      uint32_t chain_level) {
  touch_storage(gl);
  for (uint32_t level = range.first; level <= range.last; ++level) {
    for (uint32_t face = 0; face < faces(); ++face) {
      move_image(gl, images_[level * faces() + face], {chain, chain_level + level - range.first, face});
    }
  }
  // The call may only have read the texture, so other contexts use the new place with no fence.
  gl.stream().flush();
}

void Texture::gather(Context& gl, LevelRange range) {
  if (count_gathered(range) == range.count()) return;
  const StoredImage& base = image(range.first);
  // If a chain has room for them all, it is likely the one that holds the last.
  const gpu::Subresource last = image(range.last).picture;
  const uint32_t chain_level = last.level - (range.last - range.first);
  if (fits(*last.image, chain_level, base)) return move_to(gl, range, last.image, chain_level);
  move_to(gl, range, gpu::Image::create(gl.device(), describe(base, range.count())), 0);
}

// At once, so that a framebuffer or an image unit finds a level in one image with no change to the texture.
void Texture::gather_faces(Context& gl, uint32_t level) {
  if (faces() > 1 && !is_proxy && is_consistent({level, level})) gather(gl, {level, level});
}

StoredImage Texture::whole_level(uint32_t level) const {
  StoredImage whole = image(level);
  whole.extent.depth *= faces();
  return whole;
}

void Texture::make_writable(Context& gl) {
  if (is_writable_ || sharing_ != Sharing::none) return;
  for (const StoredImage& first : images_) {
    const std::shared_ptr<gpu::Image> old = first.picture.image;
    if (!old || old->desc().writable) continue;
    gpu::ImageDesc desc = old->desc();
    desc.writable = true;
    const auto chain = gpu::Image::create(gl.device(), desc);
    touch_storage(gl);
    for (StoredImage& image : images_) {
      if (image.picture.image == old)
        move_image(gl, image, {chain, image.picture.level, image.picture.layer});
    }
    gl.stream().flush();  // As in move_to().
  }
  is_writable_ = true;
}

void Texture::generate_mipmaps(Context& gl) {
  const LevelRange range = levels();
  if (!is_consistent(range)) {
    if (sharing_ != Sharing::none) orphan(gl, nullptr);
    StoredImage shape = image(range.first);
    for (uint32_t level = range.first + 1; level <= range.last; ++level) {
      shape.extent = shrink(shape.extent, 1);
      for (uint32_t face = 0; face < faces(); ++face) specify(gl, level, face, shape);
    }
  }
  gather(gl, range);
  const StoredImage base = whole_level(range.first);
  gpu::generate_mipmaps(gl.stream(), {base.picture, 0, 0, base.extent}, range.count() - 1);
}

void Texture::update_mipmaps(Context& gl, uint32_t level) {
  if (!generates_mipmaps || level != levels().first || !is_consistent({level, level})) return;
  const StoredImage& base = image(level);
  const gpu::FormatInfo& layout = base.format->info();
  if (gl.has(es) ? layout.is_color() && !layout.is_compressed()
                 : can_generate_mipmaps(gl, *base.format, false))
    generate_mipmaps(gl);
}

void Texture::touch(Context& gl) {
  sampled.reset();
  gl.touch_shared(Dirty::textures);
}

void Texture::touch_storage(Context& gl) {
  sampled.reset();
  slice_copies.clear();
  gl.touch_shared({Dirty::textures, Dirty::framebuffer});
}

}  // namespace paneless::gl
