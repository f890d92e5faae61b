#include "gpu/adapter/labels.h"

#include "base/log.h"
#include "base/stats.h"

namespace paneless::gpu {

void name_object(VkDevice device, VkObjectType type, const void* handle, const char* format, ...) {
  if (!keeps_stats) return;
  va_list arguments;
  va_start(arguments, format);
  const std::string name = format_text_list(format, arguments);
  va_end(arguments);
  const VkDebugUtilsObjectNameInfoEXT info{VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, nullptr, type,
                                           reinterpret_cast<uintptr_t>(handle), name.c_str()};
  if (const auto set = PANELESS_DEVICE_FUNCTION(device, vkSetDebugUtilsObjectNameEXT)) set(device, &info);
}

void begin_label(VkDevice device, VkCommandBuffer commands, const char* label) {
  const VkDebugUtilsLabelEXT info{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = label};
  if (const auto begin = PANELESS_DEVICE_FUNCTION(device, vkCmdBeginDebugUtilsLabelEXT))
    begin(commands, &info);
}

void end_label(VkDevice device, VkCommandBuffer commands) {
  if (const auto end = PANELESS_DEVICE_FUNCTION(device, vkCmdEndDebugUtilsLabelEXT)) end(commands);
}

}  // namespace paneless::gpu
