project('vulkan-headers', version: '1.3.239')

vulkan_headers_dep = declare_dependency(include_directories: include_directories('include', is_system: true))
