vendor_exports = files('exports.map')
vendor_link_args = [
  '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  # After link-time optimization, the script alone leaves a few local names in the dynamic table.
  '-Wl,--exclude-libs,ALL',
  '-Wl,--gc-sections',
  # The disk cache is keyed by it.
  '-Wl,--build-id',
  # libglvnd unloads a vendor without a word, while its threads and exit handlers still need the code.
  '-Wl,-z,nodelete',
]

vendor_library = shared_library(
  'EGL_paneless',
  'dispatch.cpp',
  'main.cpp',
  dependencies: [egl_dep, dependency('libglvnd').partial_dependency(compile_args: true)],
  link_args: vendor_link_args + (get_option('lto') ? lto_link_args : plain_link_args),
  link_depends: vendor_exports,
  soversion: '0',
  install: true,
)

# 60 sorts after NVIDIA's and Mesa's files, so installing takes no display from them.
configure_file(
  input: 'vendor.json.in',
  output: '60_paneless.json',
  configuration: {'LIBRARY': vendor_library.full_path()},
)
vendor_json = meson.current_build_dir() / '60_paneless.json'

install_data(
  configure_file(
    input: 'vendor.json.in',
    output: 'installed.json',
    configuration: {'LIBRARY': get_option('prefix') / get_option('libdir') / 'libEGL_paneless.so.0'},
  ),
  rename: '60_paneless.json',
  install_dir: get_option('datadir') / 'glvnd/egl_vendor.d',
)

subdir('paneless')
