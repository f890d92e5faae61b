// The extensions that we use and that the first headers of Vulkan 1.3 lack, with the registry's numbers.
#pragma once

#include <vulkan/vulkan_core.h>

#ifndef VK_EXT_image_2d_view_of_3d
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_2D_VIEW_OF_3D_FEATURES_EXT VkStructureType(1000393000)
#define VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT VkImageCreateFlagBits(0x20000)
struct VkPhysicalDeviceImage2DViewOf3DFeaturesEXT {
  VkStructureType sType;
  void* pNext;
  VkBool32 image2DViewOf3D;
  VkBool32 sampler2DViewOf3D;
};
#endif

#ifndef VK_EXT_primitives_generated_query
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRIMITIVES_GENERATED_QUERY_FEATURES_EXT VkStructureType(1000382000)
#define VK_QUERY_TYPE_PRIMITIVES_GENERATED_EXT VkQueryType(1000382000)
struct VkPhysicalDevicePrimitivesGeneratedQueryFeaturesEXT {
  VkStructureType sType;
  void* pNext;
  VkBool32 primitivesGeneratedQuery;
  VkBool32 primitivesGeneratedQueryWithRasterizerDiscard;
  VkBool32 primitivesGeneratedQueryWithNonZeroStreams;
};
#endif

#ifndef VK_LUNARG_direct_driver_loading
#define VK_STRUCTURE_TYPE_DIRECT_DRIVER_LOADING_INFO_LUNARG VkStructureType(1000459000)
#define VK_STRUCTURE_TYPE_DIRECT_DRIVER_LOADING_LIST_LUNARG VkStructureType(1000459001)
#define VK_DIRECT_DRIVER_LOADING_MODE_EXCLUSIVE_LUNARG 0
struct VkDirectDriverLoadingInfoLUNARG {
  VkStructureType sType;
  void* pNext;
  VkFlags flags;
  PFN_vkGetInstanceProcAddr pfnGetInstanceProcAddr;
};
struct VkDirectDriverLoadingListLUNARG {
  VkStructureType sType;
  void* pNext;
  uint32_t mode;
  uint32_t driverCount;
  const VkDirectDriverLoadingInfoLUNARG* pDrivers;
};
#endif

#ifndef VK_EXT_non_seamless_cube_map
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_NON_SEAMLESS_CUBE_MAP_FEATURES_EXT VkStructureType(1000422000)
#define VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT VkSamplerCreateFlagBits(4)
struct VkPhysicalDeviceNonSeamlessCubeMapFeaturesEXT {
  VkStructureType sType;
  void* pNext;
  VkBool32 nonSeamlessCubeMap;
};
#endif
