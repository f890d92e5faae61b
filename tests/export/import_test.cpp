// Another Vulkan device takes what PANELESS_export_buffer and PANELESS_export_semaphore give.
#include <unistd.h>

#include <cstring>
#include <optional>

#include "other_device.h"

extern "C" {
void glExportBufferStoragePANELESS(GLenum target, GLsizeiptr size, GLint* fd, GLuint64* allocation_size,
                                   GLuint* memory_type);
GLint glExportSemaphorePANELESS();
GLuint64 glSignalSemaphorePANELESS();
}

namespace paneless::test {
namespace {

// A new pack buffer of the current context.
struct Exported {
  explicit Exported(GLsizeiptr size) : size(size) {
    glGenBuffers(1, &name);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, name);
    GL_PROC(glExportBufferStoragePANELESS)(GL_PIXEL_PACK_BUFFER, size, &fd, &allocation_size, &memory_type);
    REQUIRE(fd >= 0);
  }

  VkDeviceSize size;
  GLuint name = 0;
  GLint fd = -1;
  GLuint64 allocation_size = 0;
  GLuint memory_type = 0;
};

class Importer {
 public:
  Importer(const Context& gl, const Exported& exported)
      : size_(exported.size), device_(gl, has_semaphore_), staging_(device_.make_staging(size_)) {
    const VkImportMemoryFdInfoKHR import{VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, nullptr, kOpaque,
                                         exported.fd};
    imported_ =
        device_.make_buffer(size_, device_.allocate(&import, exported.allocation_size, exported.memory_type));
    if (has_semaphore_) import_semaphore();
  }

  // Makes the next copy follow the commands of the current context.
  void follow_gl() {
    if (!has_semaphore_) return glFinish();
    order_.value = GL_PROC(glSignalSemaphorePANELESS)();
  }

  Bytes read() {
    copy(imported_, staging_.buffer);
    return {staging_.bytes, staging_.bytes + size_};
  }

  void write(const Bytes& bytes) {
    std::memcpy(staging_.bytes, bytes.data(), size_);
    copy(staging_.buffer, imported_);
  }

 private:
  void import_semaphore() {
    const VkSemaphoreTypeCreateInfo type{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, nullptr,
                                         VK_SEMAPHORE_TYPE_TIMELINE};
    order_.awaited = device_.make_semaphore(&type);
    const VkImportSemaphoreFdInfoKHR import{.sType = VK_STRUCTURE_TYPE_IMPORT_SEMAPHORE_FD_INFO_KHR,
                                            .semaphore = order_.awaited,
                                            .handleType = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT,
                                            .fd = GL_PROC(glExportSemaphorePANELESS)()};
    REQUIRE(VK_PROC(device_, vkImportSemaphoreFdKHR)(device_, &import) == VK_SUCCESS);
  }

  void copy(VkBuffer from, VkBuffer to) {
    const VkBufferCopy all{0, 0, size_};
    device_.submit([&](VkCommandBuffer commands) { vkCmdCopyBuffer(commands, from, to, 1, &all); }, order_);
    device_.wait();
  }

  const VkDeviceSize size_;
  const bool has_semaphore_ = has_gl_extension("GL_PANELESS_export_semaphore");
  OtherDevice device_;
  OtherDevice::Staging staging_;
  OtherDevice::Order order_;
  VkBuffer imported_{};
};

#define NEEDS_EXPORT() SKIP_UNLESS(has_gl_extension("GL_PANELESS_export_buffer"), "no memory can be exported")

TEST_CASE("another device reads each frame from an exported buffer, also after its context", "[es3]") {
  std::optional<Context> gl(std::in_place);
  NEEDS_EXPORT();
  Importer importer(*gl, Exported(8));
  CHECK(importer.read() == Bytes(8, 0));
  for (const Rgba color : {kRed, kCyan}) {
    clear_to(color);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, reinterpret_cast<void*>(4));
    importer.follow_gl();
    CHECK(importer.read() == Bytes{0, 0, 0, 0, color.r, color.g, color.b, color.a});
  }
  gl.reset();
  CHECK(importer.read() == Bytes{0, 0, 0, 0, 0, 255, 255, 255});
}

TEST_CASE("an exported buffer stays where it is when it is written while busy", "[es3]") {
  const Context gl;
  NEEDS_EXPORT();
  Importer importer(gl, Exported(6));
  for (uint8_t round = 0; round < 8; ++round) {
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    glBufferSubData(GL_PIXEL_PACK_BUFFER, 0, 6, Bytes(6, round).data());
  }
  importer.follow_gl();
  CHECK(importer.read() == Bytes(6, 7));
}

TEST_CASE("GL reads what the importer has written", "[es3]") {
  const Context gl({.width = 2, .height = 1});
  NEEDS_EXPORT();
  const Exported exported(8);
  Importer(gl, exported).write({255, 0, 0, 255, 0, 0, 255, 255});
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, exported.name);
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  CHECK(picture_is({"RB"}));
}

TEST_CASE("a bad export is an error, and gives no descriptor", "[es3]") {
  const Context gl;
  NEEDS_EXPORT();
  const auto export_storage = GL_PROC(glExportBufferStoragePANELESS);
  GLint fd = -1;
  GLuint64 size = 0;
  CHECK_GL_ERROR(export_storage(GL_TEXTURE_2D, 4, &fd, &size, nullptr), GL_INVALID_ENUM);
  CHECK_GL_ERROR(export_storage(GL_ARRAY_BUFFER, 4, &fd, &size, nullptr), GL_INVALID_OPERATION);
  glBindBuffer(GL_ARRAY_BUFFER, 7);
  CHECK_GL_ERROR(export_storage(GL_ARRAY_BUFFER, 0, &fd, &size, nullptr), GL_INVALID_VALUE);
  CHECK_GL_ERROR(export_storage(GL_ARRAY_BUFFER, 4, nullptr, &size, nullptr), GL_INVALID_VALUE);
  CHECK_GL_ERROR(export_storage(GL_ARRAY_BUFFER, PTRDIFF_MAX, &fd, &size, nullptr), GL_OUT_OF_MEMORY);
  CHECK(fd == -1);

  CHECK_GL_ERROR(export_storage(GL_ARRAY_BUFFER, 4, &fd, &size, nullptr), GL_NO_ERROR);
  CHECK(close(fd) == 0);
  CHECK_GL_ERROR(export_storage(GL_ARRAY_BUFFER, 4, &fd, &size, nullptr), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glBufferData(GL_ARRAY_BUFFER, 4, nullptr, GL_STATIC_DRAW), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, GL_MAP_READ_BIT), GL_INVALID_OPERATION);
  if (has_gl_extension("GL_PANELESS_export_semaphore")) return;
  CHECK_GL_ERROR(fd = GL_PROC(glExportSemaphorePANELESS)(), GL_INVALID_OPERATION);
  CHECK(fd == -1);
}

}  // namespace
}  // namespace paneless::test
