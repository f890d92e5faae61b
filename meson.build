project(
  'paneless',
  'cpp',
  version: '0.2.0',
  meson_version: '>= 0.61',
  default_options: ['cpp_std=c++20', 'optimization=2', 'debug=false', 'warning_level=2'],
)

cpp = meson.get_compiler('cpp')
add_project_arguments(
  '-DPANELESS_VERSION="@0@"'.format(meson.project_version()),
  '-DEGL_NO_X11',
  '-fvisibility=hidden',
  '-ffunction-sections',
  '-fdata-sections',
  # Vulkan's structures are filled with designated initializers that leave the rest zero.
  '-Wno-missing-field-initializers',
  language: 'cpp',
)

dl_dep = cpp.find_library('dl', required: false)

# A draw passes through some forty small functions of gl and gpu, so those two can be optimized as one. Their objects
# serve either kind of link, so that the option changes only that.
can_link_as_one = cpp.get_id() == 'gcc' and get_option('optimization') in ['2', '3']
lto_compile_args = can_link_as_one ? ['-flto', '-ffat-lto-objects'] : []
lto_link_args = can_link_as_one ? ['-flto=auto'] : []
plain_link_args = can_link_as_one ? ['-fno-lto'] : []

# Each layer is a static library that depends only on those before it.
source_root = include_directories('src')
precompiled = '../base/pch/precompiled.h'
subdir('src/base')
subdir('src/shader')
subdir('src/gpu')
subdir('src/gl')
subdir('gbm')
subdir('src/egl')
subdir('vnd')

# Defined here so that it is built as build/paneless.
subdir('src/cli')
cli = executable('paneless', dependencies: cli_dep, install: true)

subdir('python')
subdir('bundle')
subdir('examples')
subdir('tests')
