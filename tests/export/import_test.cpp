// Another Vulkan device takes what PANELESS_export_buffer and PANELESS_export_semaphore give.
#include <unistd.h>
#include <vulkan/vulkan.h>

#include <cstring>
#include <optional>

#include "support/test.h"

extern "C" {
void glExportBufferStoragePANELESS(GLenum target, GLsizeiptr size, GLint* fd, GLuint64* allocation_size,
                                   GLuint* memory_type);
GLint glExportSemaphorePANELESS();
GLuint64 glSignalSemaphorePANELESS();
}

namespace paneless::test {
namespace {

using Bytes = std::vector<uint8_t>;

constexpr auto kOpaque = VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;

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
  Importer(const Context& gl, const Exported& exported) : size_(exported.size) {
    open_device(gl.display());
    const VkExternalMemoryBufferCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO,
                                                    nullptr, kOpaque};
    const VkImportMemoryFdInfoKHR import{VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, nullptr, kOpaque,
                                         exported.fd};
    imported_ = make_buffer(&external, {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &import,
                                        exported.allocation_size, exported.memory_type});
    staging_ = make_buffer(nullptr, {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr,
                                     exported.allocation_size, host_memory_type()});
    REQUIRE(vkMapMemory(device_, staging_.memory, 0, size_, 0, &mapped_) == VK_SUCCESS);
    if (has_semaphore_) import_semaphore();
  }
  Importer(const Importer&) = delete;
  Importer& operator=(const Importer&) = delete;
  ~Importer() {
    for (const Buffer& buffer : {imported_, staging_}) {
      vkDestroyBuffer(device_, buffer.handle, nullptr);
      vkFreeMemory(device_, buffer.memory, nullptr);
    }
    vkDestroySemaphore(device_, semaphore_, nullptr);
    vkDestroyCommandPool(device_, pool_, nullptr);
    vkDestroyDevice(device_, nullptr);
    vkDestroyInstance(instance_, nullptr);
  }

  // Makes the next copy follow the commands of the current context.
  void follow_gl() {
    if (!has_semaphore_) return glFinish();
    awaited_ = GL_PROC(glSignalSemaphorePANELESS)();
  }

  Bytes read() {
    copy(imported_, staging_);
    return {static_cast<uint8_t*>(mapped_), static_cast<uint8_t*>(mapped_) + size_};
  }

  void write(const Bytes& bytes) {
    std::memcpy(mapped_, bytes.data(), size_);
    copy(staging_, imported_);
  }

 private:
  struct Buffer {
    VkBuffer handle{};
    VkDeviceMemory memory{};
  };

  void find_device(EGLDisplay display) {
    EGLAttrib egl_device = 0;
    std::array<uint8_t, VK_UUID_SIZE> uuid{};
    EGLint size = 0;
    GL_PROC(eglQueryDisplayAttribEXT)(display, EGL_DEVICE_EXT, &egl_device);
    GL_PROC(eglQueryDeviceBinaryEXT)
    (reinterpret_cast<EGLDeviceEXT>(egl_device), EGL_DEVICE_UUID_EXT, uuid.size(), uuid.data(), &size);
    std::array<VkPhysicalDevice, 16> all{};
    uint32_t count = all.size();
    vkEnumeratePhysicalDevices(instance_, &count, all.data());
    for (uint32_t i = 0; i < count; ++i) {
      VkPhysicalDeviceIDProperties ids{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
      VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &ids};
      vkGetPhysicalDeviceProperties2(all[i], &properties);
      if (std::memcmp(ids.deviceUUID, uuid.data(), uuid.size()) == 0) physical_ = all[i];
    }
    REQUIRE(physical_);
  }

  void open_device(EGLDisplay display) {
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                        .apiVersion = VK_API_VERSION_1_3};
    const VkInstanceCreateInfo instance{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                        .pApplicationInfo = &application};
    REQUIRE(vkCreateInstance(&instance, nullptr, &instance_) == VK_SUCCESS);
    find_device(display);
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &priority};
    const VkPhysicalDeviceVulkan12Features features{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, .timelineSemaphore = true};
    const char* extensions[] = {VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME,
                                VK_KHR_EXTERNAL_SEMAPHORE_FD_EXTENSION_NAME};
    const VkDeviceCreateInfo device{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                    .pNext = &features,
                                    .queueCreateInfoCount = 1,
                                    .pQueueCreateInfos = &queue,
                                    .enabledExtensionCount = has_semaphore_ ? 2U : 1U,
                                    .ppEnabledExtensionNames = extensions};
    REQUIRE(vkCreateDevice(physical_, &device, nullptr, &device_) == VK_SUCCESS);
    const VkCommandPoolCreateInfo pool{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    REQUIRE(vkCreateCommandPool(device_, &pool, nullptr, &pool_) == VK_SUCCESS);
  }

  uint32_t host_memory_type() const {
    VkPhysicalDeviceMemoryProperties memory{};
    vkGetPhysicalDeviceMemoryProperties(physical_, &memory);
    uint32_t type = 0;
    while (!(memory.memoryTypes[type].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)) ++type;
    return type;
  }

  Buffer make_buffer(const void* extension, const VkMemoryAllocateInfo& allocation) const {
    const VkBufferCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .pNext = extension,
        .size = size_,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    Buffer buffer;
    REQUIRE(vkCreateBuffer(device_, &info, nullptr, &buffer.handle) == VK_SUCCESS);
    REQUIRE(vkAllocateMemory(device_, &allocation, nullptr, &buffer.memory) == VK_SUCCESS);
    REQUIRE(vkBindBufferMemory(device_, buffer.handle, buffer.memory, 0) == VK_SUCCESS);
    return buffer;
  }

  void import_semaphore() {
    const VkSemaphoreTypeCreateInfo type{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, nullptr,
                                         VK_SEMAPHORE_TYPE_TIMELINE};
    const VkSemaphoreCreateInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &type};
    REQUIRE(vkCreateSemaphore(device_, &info, nullptr, &semaphore_) == VK_SUCCESS);
    const VkImportSemaphoreFdInfoKHR import{.sType = VK_STRUCTURE_TYPE_IMPORT_SEMAPHORE_FD_INFO_KHR,
                                            .semaphore = semaphore_,
                                            .handleType = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT,
                                            .fd = GL_PROC(glExportSemaphorePANELESS)()};
    const auto take =
        reinterpret_cast<PFN_vkImportSemaphoreFdKHR>(vkGetDeviceProcAddr(device_, "vkImportSemaphoreFdKHR"));
    REQUIRE(take(device_, &import) == VK_SUCCESS);
  }

  void copy(const Buffer& from, const Buffer& to) {
    const VkCommandBufferAllocateInfo allocation{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                                 .commandPool = pool_,
                                                 .commandBufferCount = 1};
    const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    const VkBufferCopy all{0, 0, size_};
    const VkMemoryBarrier written{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_TRANSFER_WRITE_BIT,
                                  VK_ACCESS_HOST_READ_BIT};
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    VkCommandBuffer commands{};
    vkAllocateCommandBuffers(device_, &allocation, &commands);
    vkBeginCommandBuffer(commands, &begin);
    vkCmdCopyBuffer(commands, from.handle, to.handle, 1, &all);
    vkCmdPipelineBarrier(commands, stage, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &written, 0, nullptr, 0, nullptr);
    vkEndCommandBuffer(commands);
    const uint32_t waits = awaited_ ? 1 : 0;
    const VkTimelineSemaphoreSubmitInfo value{VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, nullptr,
                                              waits, &awaited_};
    const VkSubmitInfo submit{
        VK_STRUCTURE_TYPE_SUBMIT_INFO, &value, waits, &semaphore_, &stage, 1, &commands};
    VkQueue queue{};
    vkGetDeviceQueue(device_, 0, 0, &queue);
    REQUIRE(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE) == VK_SUCCESS);
    REQUIRE(vkQueueWaitIdle(queue) == VK_SUCCESS);
  }

  const VkDeviceSize size_;
  const bool has_semaphore_ = has_gl_extension("GL_PANELESS_export_semaphore");
  VkInstance instance_{};
  VkPhysicalDevice physical_{};
  VkDevice device_{};
  VkCommandPool pool_{};
  VkSemaphore semaphore_{};
  uint64_t awaited_ = 0;
  Buffer imported_;
  Buffer staging_;
  void* mapped_ = nullptr;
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
