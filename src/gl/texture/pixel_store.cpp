#include "gl/texture/pixel_store.h"

#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/legacy/hooks.h"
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

constexpr Features kBlocks = ARB_compressed_texture_pixel_storage;

#define PACK_AND_UNPACK(name, member, pack_needs, unpack_needs)                   \
  {GL_PACK_##name, pack_needs, &TextureBindings::pack, &PixelStore::member}, {    \
    GL_UNPACK_##name, unpack_needs, &TextureBindings::unpack, &PixelStore::member \
  }

constexpr StoreParameter kParameters[] = {
    PACK_AND_UNPACK(ALIGNMENT, alignment, any_api, any_api),
    PACK_AND_UNPACK(ROW_LENGTH, row_length, es30, kSubimage),
    PACK_AND_UNPACK(SKIP_PIXELS, skip_pixels, es30, kSubimage),
    PACK_AND_UNPACK(SKIP_ROWS, skip_rows, es30, kSubimage),
    PACK_AND_UNPACK(IMAGE_HEIGHT, image_height, desktop, es30),
    PACK_AND_UNPACK(SKIP_IMAGES, skip_images, desktop, es30),
    PACK_AND_UNPACK(SWAP_BYTES, swap_bytes, desktop, desktop),
    PACK_AND_UNPACK(LSB_FIRST, lsb_first, desktop, desktop),
    PACK_AND_UNPACK(COMPRESSED_BLOCK_WIDTH, block_width, kBlocks, kBlocks),
    PACK_AND_UNPACK(COMPRESSED_BLOCK_HEIGHT, block_height, kBlocks, kBlocks),
    PACK_AND_UNPACK(COMPRESSED_BLOCK_DEPTH, block_depth, kBlocks, kBlocks),
    PACK_AND_UNPACK(COMPRESSED_BLOCK_SIZE, block_size, kBlocks, kBlocks),
};

#undef PACK_AND_UNPACK

// GL 4.6 §8.4.1
template <class Number>
void set_store(Context& gl, GLenum name, Number number) {
  const StoreParameter* parameter = gl.look_up(kParameters, name, "pixel storage parameter");
  if (!parameter) return;
  GLint value =
      Argument(std::is_integral_v<Number> ? Numbers::integers : Numbers::floats, &number, false).integer();
  if (parameter->value == &PixelStore::swap_bytes || parameter->value == &PixelStore::lsb_first)
    value = number != 0;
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

constexpr EntryPoint kEntryPoints[] = {GL_ENTRY_AS(PixelStorei, set_store<GLint>, any_api),
                                       GL_ENTRY_AS(PixelStoref, set_store<GLfloat>, desktop)};
constexpr auto kQueries = store_queries(std::make_index_sequence<std::size(kParameters)>());

// From the first block to the end of the last.
uint64_t span_of(const gpu::PixelLayout& layout, gpu::Extent extent) {
  return extent.empty()
             ? 0
             : layout.offset_of(extent.width - 1, extent.height - 1, extent.depth - 1) + layout.format.bytes;
}

}  // namespace

constinit const ApiTable kPixelStoreApi{kEntryPoints, kQueries};

ClientPixels::ClientPixels(Context& gl, const Transfer& transfer)
    : buffer_((transfer.packs ? gl.buffers.pixel_pack : gl.buffers.pixel_unpack).get()),
      pointer_(transfer.pointer) {}

bool ClientPixels::lay_out(Context& gl, const Transfer& transfer, PixelStore store,
                           const gpu::FormatInfo& format) {
  const gpu::Extent extent{static_cast<uint32_t>(transfer.size.width),
                           static_cast<uint32_t>(transfer.size.height),
                           static_cast<uint32_t>(transfer.size.depth)};
  if (extent.empty()) return true;
  if (!transfer.deep) store.image_height = store.skip_images = 0;
  const uint64_t columns = format.columns(store.row_length > 0 ? store.row_length : extent.width);
  const uint64_t rows = format.rows(store.image_height > 0 ? store.image_height : extent.height);
  const uint64_t row_pitch = align_up(columns * format.bytes, store.alignment);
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

bool ClientPixels::check_room(Context& gl, const Transfer& transfer, uint32_t alignment) const {
  const std::optional<GLsizei> capacity = transfer.capacity;
  if (!buffer_) {
    if (capacity && *capacity < 0 && gl.has(desktop))
      return gl.fail(GL_INVALID_VALUE, "the buffer size is negative");
    if (!capacity || skipped_ + size_ <= static_cast<uint64_t>(std::max(*capacity, 0))) return true;
    return gl.fail(GL_INVALID_OPERATION, "the pixels take more than the %d bytes there is room for",
                   *capacity);
  }
  const auto offset = reinterpret_cast<GLintptr>(pointer_);
  if (buffer_->is_locked()) return gl.fail(GL_INVALID_OPERATION, "the pixel buffer is mapped");
  if (offset % alignment != 0) {
    return gl.fail(GL_INVALID_OPERATION, "the offset is not a multiple of the type's %u bytes", alignment);
  }
  if (size_ != 0 && !buffer_->contains(offset, static_cast<GLsizeiptr>(skipped_ + size_))) {
    return gl.fail(GL_INVALID_OPERATION, "the pixels reach beyond the end of the pixel buffer");
  }
  return true;
}

ClientPixels::ClientPixels(std::vector<std::byte> bytes, gpu::PixelLayout layout)
    : owned_(std::make_shared<const std::vector<std::byte>>(std::move(bytes))),
      pointer_(owned_->empty() ? nullptr : owned_->data()),
      layout_(std::move(layout)),
      size_(owned_->size()) {}

std::optional<ClientPixels> ClientPixels::laid_out(Context& gl, const Transfer& transfer,
                                                   const PixelStore& store, const gpu::FormatInfo& format,
                                                   uint32_t word) {
  ClientPixels pixels(gl, transfer);
  if (!pixels.lay_out(gl, transfer, store, format) || !pixels.check_room(gl, transfer, word)) return {};
  if (store.swap_bytes && word > 1) pixels.layout_.swapped_word = word;
  return pixels;
}

std::optional<ClientPixels> ClientPixels::plain(Context& gl, const Transfer& transfer, GLenum format,
                                                GLenum type) {
  auto pixels = type == GL_BITMAP
                    ? indices_from_bits(gl, transfer, format)
                    : laid_out(gl, transfer, transfer.packs ? gl.textures.pack : gl.textures.unpack,
                               client_layout(format, type), type_size(type));
  if (pixels && gl.legacy && !transfer.packs) pixels->add_map(unpacking_map(gl, format, type));
  return pixels;
}

// GL 4.6 §8.7: the parameters of a dimension count only if the size of a block along it is set.
std::optional<ClientPixels> ClientPixels::compressed(Context& gl, const Transfer& transfer,
                                                     gpu::Format format) {
  PixelStore store = transfer.packs ? gl.textures.pack : gl.textures.unpack;
  store.alignment = 1;
  if (store.block_size == 0 || store.block_width == 0) store.row_length = store.skip_pixels = 0;
  if (store.block_size == 0 || store.block_height == 0) store.image_height = store.skip_rows = 0;
  if (store.block_size == 0 || store.block_depth == 0 || !transfer.deep) store.skip_images = 0;
  const auto splits = [](GLint skipped, GLint block) { return skipped != 0 && skipped % block != 0; };
  if (splits(store.skip_pixels, store.block_width) || splits(store.skip_rows, store.block_height) ||
      splits(store.skip_images, store.block_depth))
    return gl.fail(GL_INVALID_OPERATION, "the skipped pixels split a block");
  return laid_out(gl, transfer, store, gpu::info(format), 1);
}

void ClientPixels::skip(Offset offset) {
  const uint64_t bytes = std::min<uint64_t>(layout_.offset_of(offset.x, offset.y, offset.z), size_);
  skipped_ += bytes;
  size_ -= bytes;
}

std::shared_ptr<const std::byte> ClientPixels::read(Context& gl) const {
  if (buffer_) return buffer_->storage.read(gl.stream(), buffer_offset(), size_);
  return {owned_, static_cast<const std::byte*>(pointer_) + skipped_};
}

void ClientPixels::edit(Context& gl, const std::function<void(std::byte*)>& change) const {
  edit(gl, 0, size_, change);
}

// What lies between the rows stays.
void ClientPixels::edit(Context& gl, uint64_t offset, uint64_t size,
                        const std::function<void(std::byte*)>& change) const {
  if (!buffer_) return change(static_cast<std::byte*>(const_cast<void*>(pointer_)) + skipped_ + offset);
  const gpu::HostBytes before = buffer_->storage.read(gl.stream(), buffer_offset() + offset, size);
  std::vector<std::byte> after(before.get(), before.get() + size);
  change(after.data());
  buffer_->write(gl, static_cast<GLintptr>(buffer_offset() + offset), after);
}

// The layers of a 1D array are rows to the program.
gpu::PixelLayout ClientPixels::layout_for(const gpu::Region& region) const {
  gpu::PixelLayout layout = layout_;
  if (region.image().desc().is_line()) layout.layer_pitch = layout.row_pitch;
  return layout;
}

void ClientPixels::upload(Context& gl, const gpu::Region& to) const {
  if (to.extent.empty() || is_null()) return;
  const gpu::PixelLayout layout = layout_for(to);
  if (buffer_ && gpu::try_upload(gl.stream(), buffer_->range(gl, buffer_offset(), size_), layout, to,
                                 buffer_->storage.can_read_at_once(gl.stream())))
    return;
  gpu::upload(gl.stream(), {read(gl).get(), layout}, to);
}

void ClientPixels::download(Context& gl, const gpu::Region& from, uint32_t x, uint32_t y) const {
  if (from.extent.empty() || is_null()) return;
  const gpu::PixelLayout layout = layout_for(from);
  const uint64_t corner = layout.offset_of(x, y, 0);
  const uint64_t size = span_of(layout, from.extent);
  if (buffer_ && gpu::try_download(gl.stream(), from,
                                   buffer_->writable_range(gl, buffer_offset() + corner, size), layout))
    return;
  edit(gl, corner, size, [&](std::byte* bytes) { gpu::download(gl.stream(), from, {bytes, layout}); });
}

}  // namespace paneless::gl
