cli_paths = configure_file(
  output: 'paths.h',
  configuration: {
    'PANELESS_INSTALLED_VENDOR_FILE': '"@0@"'.format(
      get_option('prefix') / get_option('datadir') / 'glvnd/egl_vendor.d/60_paneless.json',
    ),
  },
)

cli_dep = declare_dependency(
  sources: [cli_paths, files('child.cpp', 'doctor.cpp', 'info.cpp', 'main.cpp', 'probe.cpp')],
  dependencies: [
    base_dep,
    dl_dep,
    dependency('egl'),
    dependency('glesv2'),
    # The loader is opened at run time, so that `doctor` can say that it is missing.
    vulkan_dep.partial_dependency(compile_args: true),
  ],
)
install_man('paneless.1')
