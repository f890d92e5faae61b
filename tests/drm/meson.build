drm_tests = executable(
  'drm-tests',
  egl_helpers,
  files('buffers.cpp', 'export_test.cpp', 'import_test.cpp', 'window_test.cpp'),
  cpp_pch: '../support/pch/precompiled.h',
  include_directories: rooms,
  dependencies: [support_dep, libgbm_dep, libdrm_dep],
  override_options: quick_to_build,
  build_by_default: false,
)

guest_programs = [get_variable('export_example', [])] + [drm_tests]
guest_commands = [drm_tests.full_path()]
if is_variable('export_example')
  guest_commands = [export_example.full_path()] + guest_commands
endif

foreach lavapipe_source : ['system', 'backports']
  test(
    'drm-' + lavapipe_source,
    find_program('python3'),
    args: [
      ['-m', 'guest', '--cache', meson.current_build_dir() / 'guest', '--vendor-file', vendor_json],
      ['--system-icd', get_option('lavapipe_icd'), '--lavapipe', lavapipe_source],
      guest_commands,
    ],
    env: {'PYTHONPATH': meson.current_source_dir() / '..'},
    suite: 'guest',
    depends: [vendor_library, guest_programs],
    timeout: 1200,
  )
endforeach
