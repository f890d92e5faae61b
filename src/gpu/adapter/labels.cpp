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
  if (vkSetDebugUtilsObjectNameEXT) vkSetDebugUtilsObjectNameEXT(device, &info);
}

void begin_label(VkCommandBuffer commands, const char* label) {
  const VkDebugUtilsLabelEXT info{.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = label};
  if (vkCmdBeginDebugUtilsLabelEXT) vkCmdBeginDebugUtilsLabelEXT(commands, &info);
}

void end_label(VkCommandBuffer commands) {
  if (vkCmdEndDebugUtilsLabelEXT) vkCmdEndDebugUtilsLabelEXT(commands);
}

}  // namespace paneless::gpu
