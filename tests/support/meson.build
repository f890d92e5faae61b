quick_to_build = ['optimization=0']
client_deps = [dependency('egl'), dependency('glesv2'), dependency('glesv1_cm'), dependency('opengl'), dependency('threads')]

support_dep = declare_dependency(
  link_whole: static_library(
    'support',
    'catch_session.cpp',
    'child.cpp',
    'context.cpp',
    'main.cpp',
    'objects.cpp',
    'pixels.cpp',
    'validation.cpp',
    configure_file(
      output: 'paths.cpp',
      input: 'paths.cpp.in',
      configuration: {'VENDOR_FILE': vendor_json, 'SOURCES': meson.current_source_dir()},
    ),
    include_directories: include_directories('..'),
    dependencies: [catch2_dep, client_deps],
    override_options: quick_to_build,
    build_by_default: false,
  ),
  include_directories: include_directories('..'),
  dependencies: [catch2_dep, client_deps],
)

recent_layer = {}
if import('fs').exists(get_option('recent_validation_layer'))
  subdir('recent-layer')
else
  absent_tests += {'recent-layer': get_option('recent_validation_layer')}
endif

validation_proof = executable(
  'validation-tests',
  'validation_test.cpp',
  custom_target(
    'store',
    input: 'store.comp',
    output: 'store.spv.h',
    command: [glslang_validator, '-V', '--quiet', '--vn', 'store_spirv', '-o', '@OUTPUT@', '@INPUT@'],
  ),
  dependencies: [support_dep, vulkan_dep],
  override_options: quick_to_build,
  build_by_default: false,
)
