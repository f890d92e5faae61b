#include "gl/texture/pixel_store.h"

#include "gl/chapter.h"
#include "gl/texture/formats.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gl {
namespace {

struct StoreParameter {
  GLenum name;
  Features needs;
  PixelStore TextureBindings::*store;
  GLint PixelStore::*value;
};

constexpr Features kSubimage = es30 | EXT_unpack_subimage;

constexpr StoreParameter kParameters[] = {
    {GL_PACK_ALIGNMENT, any_api, &TextureBindings::pack, &PixelStore::alignment},
    {GL_PACK_ROW_LENGTH, es30, &TextureBindings::pack, &PixelStore::row_length},
    {GL_PACK_SKIP_PIXELS, es30, &TextureBindings::pack, &PixelStore::skip_pixels},
    {GL_PACK_SKIP_ROWS, es30, &TextureBindings::pack, &PixelStore::skip_rows},
    {GL_UNPACK_ALIGNMENT, any_api, &TextureBindings::unpack, &PixelStore::alignment},
    {GL_UNPACK_ROW_LENGTH, kSubimage, &TextureBindings::unpack, &PixelStore::row_length},
    {GL_UNPACK_SKIP_PIXELS, kSubimage, &TextureBindings::unpack, &PixelStore::skip_pixels},
    {GL_UNPACK_SKIP_ROWS, kSubimage, &TextureBindings::unpack, &PixelStore::skip_rows},
    {GL_UNPACK_IMAGE_HEIGHT, es30, &TextureBindings::unpack, &PixelStore::image_height},
    {GL_UNPACK_SKIP_IMAGES, es30, &TextureBindings::unpack, &PixelStore::skip_images},
};

// ES 3.1 §8.4.1
void PixelStorei(Context& gl, GLenum name, GLint value) {
  const StoreParameter* parameter = gl.look_up(kParameters, name, "pixel storage parameter");
  if (!parameter) return;
  if (value < 0) return gl.error(GL_INVALID_VALUE, "the value is negative");
  if (parameter->value == &PixelStore::alignment && (value > 8 || !std::has_single_bit<GLuint>(value))) {
    return gl.error(GL_INVALID_VALUE, "the alignment %d is not 1, 2, 4 or 8", value);
  }
  gl.textures.*parameter->store.*parameter->value = value;
}

template <size_t... row>
constexpr auto store_queries(std::index_sequence<row...> /*rows*/) {
  return std::array{GL_STATE(kParameters[row].name, kParameters[row].needs,
                             gl.textures.*kParameters[row].store.*kParameters[row].value)...};
}

constexpr EntryPoint kEntryPoints[] = {GL_ENTRY(PixelStorei, any_api)};
constexpr auto kQueries = store_queries(std::make_index_sequence<std::size(kParameters)>());

// From the first pixel to the end of the last.
uint64_t span_of(const gpu::PixelLayout& layout, gpu::Extent extent) {
  return extent.empty() ? 0 : layout.offset_of(extent.width, extent.height - 1, extent.depth - 1);
}

}  // namespace

constinit const Chapter kPixelStoreChapter{kEntryPoints, kQueries};

bool ClientPixels::lay_out(Context& gl, const PixelStore& store, gpu::Format format, gpu::Extent extent) {
  if (extent.empty()) return true;
  const uint64_t row_pixels = store.row_length > 0 ? store.row_length : extent.width;
  const uint64_t rows = store.image_height > 0 ? store.image_height : extent.height;
  const uint64_t row_pitch = align_up(row_pixels * gpu::info(format).bytes, store.alignment);
  const double rows_reached =
      static_cast<double>(rows) * (static_cast<double>(store.skip_images) + extent.depth) + store.skip_rows +
      extent.height;
  if (rows_reached * static_cast<double>(row_pitch) > 0x1p62) {
    return gl.fail(GL_INVALID_OPERATION, "the pixel storage parameters reach beyond any memory");
  }
  layout_ = {format, static_cast<int64_t>(row_pitch), static_cast<int64_t>(row_pitch * rows)};
  skipped_ = layout_.offset_of(store.skip_pixels, store.skip_rows, store.skip_images);
  size_ = span_of(layout_, extent);
  return true;
}

bool ClientPixels::check_buffer(Context& gl, uint32_t alignment) const {
  if (!buffer_) return true;
  const auto offset = reinterpret_cast<GLintptr>(pointer_);
  if (buffer_->is_locked()) return gl.fail(GL_INVALID_OPERATION, "the pixel buffer is mapped");
  if (offset % alignment != 0) {
    return gl.fail(GL_INVALID_OPERATION, "the offset is not a multiple of the type's %u bytes", alignment);
  }
  if (size_ != 0 && !buffer_->contains(offset, static_cast<GLsizeiptr>(reach()))) {
    return gl.fail(GL_INVALID_OPERATION, "the pixels reach beyond the end of the pixel buffer");
  }
  return true;
}

std::optional<ClientPixels> ClientPixels::to_unpack(Context& gl, const void* pointer, GLenum format,
                                                    GLenum type, gpu::Extent extent, bool deep) {
  PixelStore store = gl.textures.unpack;
  if (!deep) store.image_height = store.skip_images = 0;
  ClientPixels pixels(gl.buffers.pixel_unpack.get(), pointer);
  if (!pixels.lay_out(gl, store, client_layout(format, type), extent) ||
      !pixels.check_buffer(gl, type_size(type)))
    return {};
  return pixels;
}

std::optional<ClientPixels> ClientPixels::to_pack(Context& gl, void* pointer, GLenum format, GLenum type,
                                                  gpu::Extent extent) {
  ClientPixels pixels(gl.buffers.pixel_pack.get(), pointer);
  if (!pixels.lay_out(gl, gl.textures.pack, client_layout(format, type), extent) ||
      !pixels.check_buffer(gl, type_size(type)))
    return {};
  return pixels;
}

std::optional<ClientPixels> ClientPixels::compressed(Context& gl, const void* pointer, GLsizei size,
                                                     gpu::Format format, gpu::Extent extent) {
  ClientPixels pixels(gl.buffers.pixel_unpack.get(), pointer);
  pixels.layout_ = gpu::PixelLayout::tight(format, extent);
  const int64_t needed = pixels.layout_.layer_pitch * extent.depth;
  if (size != needed) {
    return gl.fail(GL_INVALID_VALUE, "the image takes %lld bytes, not %d", static_cast<long long>(needed),
                   size);
  }
  pixels.size_ = needed;
  if (!pixels.check_buffer(gl, 1)) return {};
  return pixels;
}

void ClientPixels::upload(Context& gl, const gpu::Region& to) const {
  if (to.extent.empty() || (!buffer_ && !pointer_)) return;
  if (!buffer_)
    return gpu::upload(gl.stream(), {static_cast<const std::byte*>(pointer_) + skipped_, layout_}, to);
  if (gpu::try_upload(gl.stream(), buffer_->storage.range(buffer_offset(), size_), layout_, to)) return;
  gpu::upload(gl.stream(), {buffer_->storage.read(gl.stream(), buffer_offset(), size_).get(), layout_}, to);
}

void ClientPixels::download(Context& gl, const gpu::Region& from, uint32_t x, uint32_t y) const {
  if (from.extent.empty() || (!buffer_ && !pointer_)) return;
  const uint64_t corner = layout_.offset_of(x, y, 0);
  if (!buffer_) {
    return gpu::download(gl.stream(), from,
                         {static_cast<std::byte*>(const_cast<void*>(pointer_)) + skipped_ + corner, layout_});
  }
  const uint64_t offset = buffer_offset() + corner;
  const uint64_t size = span_of(layout_, from.extent);
  if (gpu::try_download(gl.stream(), from, buffer_->writable_range(gl, offset, size), layout_)) return;
  // What lies between the rows stays.
  gl.claim_objects();
  const gpu::HostBytes before = buffer_->storage.read(gl.stream(), offset, size);
  std::vector<std::byte> after(before.get(), before.get() + size);
  gpu::download(gl.stream(), from, {after.data(), layout_});
  buffer_->write(gl, static_cast<GLintptr>(offset), after);
}

}  // namespace paneless::gl
