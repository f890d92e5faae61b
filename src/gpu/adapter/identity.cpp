#include "gpu/adapter/identity.h"

#include <sys/sysmacros.h>

#include "gpu/adapter/adapter.h"

namespace paneless::gpu {

Identity identify(const Adapter& adapter) {
  VkPhysicalDeviceProperties2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2};
  VkPhysicalDeviceIDProperties ids{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
  VkPhysicalDeviceDriverProperties driver{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
  VkPhysicalDevicePCIBusInfoPropertiesEXT pci{
      .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PCI_BUS_INFO_PROPERTIES_EXT};
  VkPhysicalDeviceDrmPropertiesEXT drm{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRM_PROPERTIES_EXT};
  const bool has_pci = adapter.has_extension(VK_EXT_PCI_BUS_INFO_EXTENSION_NAME);
  chain(all, ids);
  chain(all, driver);
  if (has_pci) chain(all, pci);
  if (adapter.has_extension(VK_EXT_PHYSICAL_DEVICE_DRM_EXTENSION_NAME)) chain(all, drm);
  vkGetPhysicalDeviceProperties2(adapter.handle(), &all);

  Identity identity{adapter.name(),
                    driver.driverName,
                    all.properties.vendorID,
                    adapter.is_software(),
                    std::to_array(ids.deviceUUID),
                    std::to_array(ids.driverUUID)};
  identity.is_discrete = all.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
  if (has_pci) identity.pci = {pci.pciDomain, pci.pciBus, pci.pciDevice, pci.pciFunction};
  if (drm.hasPrimary) identity.primary_node = makedev(drm.primaryMajor, drm.primaryMinor);
  if (drm.hasRender) identity.render_node = makedev(drm.renderMajor, drm.renderMinor);
  return identity;
}

}  // namespace paneless::gpu
