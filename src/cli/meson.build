cli_paths = configure_file(
  output: 'paths.h',
  configuration: {
    'PANELESS_INSTALLED_VENDOR_FILE': '"@0@"'.format(
      get_option('prefix') / get_option('datadir') / 'glvnd/egl_vendor.d/60_paneless.json',
    ),
  },
)

cli_sources = files(
  'child.cpp',
  'doctor.cpp',
  'environment.cpp',
  'fallbacks.cpp',
  'info.cpp',
  'libraries.cpp',
  'main.cpp',
  'probe.cpp',
  'use_watch.cpp',
  'vendor_file.cpp',
)

cli_dep = declare_dependency(
  sources: [cli_paths, cli_sources],
  dependencies: [
    base_dep,
    dl_dep,
    # These are opened at run time, so that `doctor` can say that one is missing.
    dependency('egl').partial_dependency(compile_args: true),
    dependency('glesv2').partial_dependency(compile_args: true),
    vulkan_dep.partial_dependency(compile_args: true),
  ],
)
install_man('paneless.1')
