// GL works in the memory of another Vulkan device: EXT_memory_object and EXT_semaphore.
#include <atomic>
#include <thread>

#include "other_device.h"

namespace paneless::test {
namespace {

#define NEEDS(extension) SKIP_UNLESS(has_gl_extension(extension), "the device cannot import that")

constexpr VkDeviceSize kMemoryBytes = 1 << 20;
constexpr VkDeviceSize kOffset = 1 << 16;

struct SharedMemory {
  explicit SharedMemory(OtherDevice& device) {
    const VkExportMemoryAllocateInfo exportable{VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO, nullptr,
                                                kOpaque};
    handle = device.allocate(&exportable, kMemoryBytes, device.video_memory_type());
    const VkMemoryGetFdInfoKHR request{VK_STRUCTURE_TYPE_MEMORY_GET_FD_INFO_KHR, nullptr, handle, kOpaque};
    REQUIRE(VK_PROC(device, vkGetMemoryFdKHR)(device, &request, &fd) == VK_SUCCESS);
    GL_PROC(glCreateMemoryObjectsEXT)(1, &name);
    GL_PROC(glImportMemoryFdEXT)(name, kMemoryBytes, GL_HANDLE_TYPE_OPAQUE_FD_EXT, fd);
  }

  VkDeviceMemory handle{};
  int fd = -1;
  GLuint name = 0;
};

struct SharedSemaphore {
  SharedSemaphore() = default;
  explicit SharedSemaphore(OtherDevice& device) {
    constexpr auto kType = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT;
    const VkExportSemaphoreCreateInfo exportable{VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO, nullptr,
                                                 kType};
    handle = device.make_semaphore(&exportable);
    const VkSemaphoreGetFdInfoKHR request{VK_STRUCTURE_TYPE_SEMAPHORE_GET_FD_INFO_KHR, nullptr, handle,
                                          kType};
    int fd = -1;
    REQUIRE(VK_PROC(device, vkGetSemaphoreFdKHR)(device, &request, &fd) == VK_SUCCESS);
    GL_PROC(glGenSemaphoresEXT)(1, &name);
    GL_PROC(glImportSemaphoreFdEXT)(name, GL_HANDLE_TYPE_OPAQUE_FD_EXT, fd);
  }

  VkSemaphore handle{};
  GLuint name = 0;
};

VkImage make_shared_image(OtherDevice& device, const SharedMemory& memory) {
  const VkExternalMemoryImageCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO, nullptr,
                                                 kOpaque};
  VkImage image =
      device.make_image({.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                         .pNext = &external,
                         .imageType = VK_IMAGE_TYPE_2D,
                         .format = VK_FORMAT_R8G8B8A8_UNORM,
                         .extent = {2, 1, 1},
                         .mipLevels = 1,
                         .arrayLayers = 1,
                         .samples = VK_SAMPLE_COUNT_1_BIT,
                         .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                                  VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
                                  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT});
  REQUIRE(vkBindImageMemory(device, image, memory.handle, kOffset) == VK_SUCCESS);
  return image;
}

void change_layout(VkCommandBuffer commands, VkImage image, VkImageLayout from, uint32_t owner,
                   uint32_t next_owner) {
  const VkImageMemoryBarrier barrier{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                     nullptr,
                                     VK_ACCESS_MEMORY_WRITE_BIT,
                                     VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                     from,
                                     VK_IMAGE_LAYOUT_GENERAL,
                                     owner,
                                     next_owner,
                                     image,
                                     {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
  vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                       nullptr, 0, nullptr, 1, &barrier);
}

TEST_CASE("GL draws over another device's picture, which that device then reads", "[es3]") {
  const Context gl({.width = 2, .height = 1});
  NEEDS("GL_EXT_memory_object_fd");
  const bool has_semaphores = has_gl_extension("GL_EXT_semaphore_fd");
  OtherDevice device(gl, has_semaphores);
  const SharedMemory memory(device);
  const SharedSemaphore filled = has_semaphores ? SharedSemaphore(device) : SharedSemaphore();
  const SharedSemaphore drawn = has_semaphores ? SharedSemaphore(device) : SharedSemaphore();
  VkImage image = make_shared_image(device, memory);
  const OtherDevice::Staging staging = device.make_staging(8);
  const GLuint texture = make_texture(1, 1);
  GL_PROC(glTexStorageMem2DEXT)(GL_TEXTURE_2D, 1, GL_RGBA8, 2, 1, memory.name, kOffset);
  GL_PROC(glDeleteMemoryObjectsEXT)(1, &memory.name);
  make_framebuffer_on(texture);
  use_color(kBlue);

  for (const uint8_t green : {0, 255}) {
    device.submit(
        [&](VkCommandBuffer commands) {
          const VkClearColorValue color{{1, green ? 1.F : 0.F, 0, 1}};
          const VkImageSubresourceRange all{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
          change_layout(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, 0, 0);
          vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_GENERAL, &color, 1, &all);
          change_layout(commands, image, VK_IMAGE_LAYOUT_GENERAL, 0, VK_QUEUE_FAMILY_EXTERNAL);
        },
        {.signalled = filled.handle});
    const GLenum layouts[] = {GL_LAYOUT_GENERAL_EXT, GL_LAYOUT_TRANSFER_SRC_EXT};
    has_semaphores ? GL_PROC(glWaitSemaphoreEXT)(filled.name, 0, nullptr, 1, &texture, layouts)
                   : device.wait();
    draw_quad(0, -1, 1, 1);
    has_semaphores ? GL_PROC(glSignalSemaphoreEXT)(drawn.name, 0, nullptr, 1, &texture, layouts + 1)
                   : glFinish();
    device.submit(
        [&](VkCommandBuffer commands) {
          const VkBufferImageCopy all{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                      .imageExtent = {2, 1, 1}};
          change_layout(commands, image,
                        has_semaphores ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL : VK_IMAGE_LAYOUT_GENERAL,
                        VK_QUEUE_FAMILY_EXTERNAL, 0);
          vkCmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_GENERAL, staging.buffer, 1, &all);
        },
        {.awaited = drawn.handle});
    device.wait();
    CHECK(Bytes(staging.bytes, staging.bytes + 8) == Bytes{255, green, 0, 255, 0, 0, 255, 255});
  }
}

TEST_CASE("a buffer lies in another device's memory, and cannot be mapped", "[es3]") {
  const Context gl;
  NEEDS("GL_EXT_memory_object_fd");
  OtherDevice device(gl, false);
  const SharedMemory memory(device);
  VkBuffer shared = device.make_buffer(4, memory.handle, kOffset);
  const OtherDevice::Staging staging = device.make_staging(4);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
  GL_PROC(glBufferStorageMemEXT)(GL_PIXEL_PACK_BUFFER, 4, memory.name, kOffset);
  clear_to(kCyan);
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glFinish();
  const VkBufferCopy all{0, 0, 4};
  device.submit([&](VkCommandBuffer commands) { vkCmdCopyBuffer(commands, shared, staging.buffer, 1, &all); },
                {});
  device.wait();
  CHECK(Bytes(staging.bytes, staging.bytes + 4) == Bytes{0, 255, 255, 255});
  CHECK_GL_ERROR(glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, 4, GL_MAP_READ_BIT), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glBufferSubData(GL_PIXEL_PACK_BUFFER, 0, 4, &kRed), GL_INVALID_OPERATION);
}

TEST_CASE("a wait for a late signal stalls no other context", "[es3]") {
  const Context gl;
  NEEDS("GL_EXT_semaphore_fd");
  OtherDevice device(gl, true);
  const SharedSemaphore late(device);
  const VkSemaphoreTypeCreateInfo timeline{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, nullptr,
                                           VK_SEMAPHORE_TYPE_TIMELINE};
  const VkSemaphoreSignalInfo gate{VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, nullptr,
                                   device.make_semaphore(&timeline), 1};
  device.submit([](VkCommandBuffer) {}, {gate.semaphore, gate.value, late.handle});

  const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
  EGLContext waiting = eglCreateContext(gl.display(), EGL_NO_CONFIG_KHR, gl.handle(), version);
  std::atomic<bool> has_waited = false;
  std::thread other([&] {
    eglMakeCurrent(gl.display(), EGL_NO_SURFACE, EGL_NO_SURFACE, waiting);
    GL_PROC(glWaitSemaphoreEXT)(late.name, 0, nullptr, 0, nullptr, nullptr);
    glFinish();
    has_waited = true;
    eglReleaseThread();
  });
  for (int frame = 0; frame < 20; ++frame) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    make_texture(1, 1);
    clear_to(kRed);
    CHECK(pixel_is(0, 0, kRed));
  }
  CHECK_FALSE(has_waited);
  vkSignalSemaphore(device, &gate);
  other.join();
  eglDestroyContext(gl.display(), waiting);
}

TEST_CASE("a bad use of a memory object is an error, and changes nothing", "[es3]") {
  const Context gl;
  NEEDS("GL_EXT_memory_object_fd");
  OtherDevice device(gl, false);
  const SharedMemory memory(device);
  GLuint empty = 0;
  GL_PROC(glCreateMemoryObjectsEXT)(1, &empty);
  CHECK_GL_ERROR(GL_PROC(glImportMemoryFdEXT)(empty, 4, GL_HANDLE_TYPE_OPAQUE_FD_EXT, -1), GL_INVALID_VALUE);
  CHECK_GL_ERROR(GL_PROC(glImportMemoryFdEXT)(empty, 4, GL_NONE, 0), GL_INVALID_ENUM);
  const GLint yes = GL_TRUE;
  CHECK_GL_ERROR(GL_PROC(glMemoryObjectParameterivEXT)(memory.name, GL_DEDICATED_MEMORY_OBJECT_EXT, &yes),
                 GL_INVALID_OPERATION);
  make_texture(1, 1);
  const auto place = GL_PROC(glTexStorageMem2DEXT);
  CHECK_GL_ERROR(place(GL_TEXTURE_2D, 1, GL_RGBA8, 2, 2, 0, 0), GL_INVALID_VALUE);
  CHECK_GL_ERROR(place(GL_TEXTURE_2D, 1, GL_RGBA8, 2, 2, empty, 0), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(place(GL_TEXTURE_2D, 1, GL_RGBA8, 1024, 1024, memory.name, 0), GL_INVALID_VALUE);
  CHECK_GL_ERROR(place(GL_TEXTURE_2D, 1, GL_RGBA8, 2, 2, memory.name, UINT64_MAX - 4095), GL_INVALID_VALUE);
  CHECK_GL_ERROR(place(GL_TEXTURE_2D, 1, GL_RGBA8, 2, 2, memory.name, 0), GL_NO_ERROR);
  CHECK_GL_ERROR(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_TILING_EXT, GL_LINEAR_TILING_EXT),
                 GL_INVALID_OPERATION);
  GLint tiling = 0;
  glGetInternalformativ(GL_TEXTURE_2D, GL_RGBA8, GL_TILING_TYPES_EXT, 1, &tiling);
  CHECK(tiling == GL_OPTIMAL_TILING_EXT);

  std::array<GLubyte, GL_UUID_SIZE_EXT> uuid{};
  GL_PROC(glGetUnsignedBytei_vEXT)(GL_DEVICE_UUID_EXT, 0, uuid.data());
  CHECK(uuid == device.uuid());
  CHECK_GL_ERROR(GL_PROC(glGetUnsignedBytei_vEXT)(GL_DEVICE_UUID_EXT, 1, uuid.data()), GL_INVALID_VALUE);
}

}  // namespace
}  // namespace paneless::test
