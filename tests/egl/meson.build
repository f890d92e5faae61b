egl_helpers = files('helpers.cpp')

suites += {
  'name': 'egl',
  'sources': egl_helpers + files(
    'config_test.cpp',
    'context_test.cpp',
    'display_test.cpp',
    'random_calls_test.cpp',
    'surface_test.cpp',
    'surfaceless_test.cpp',
  ),
}

suites += {'name': 'device-choice', 'sources': files('device_choice_test.cpp'), 'dependencies': [egl_dep], 'unit': true}

lifetime_scenes = executable(
  'lifetime-scenes',
  'lifetime_scenes.cpp',
  dependencies: [dl_dep, dependency('threads')],
  override_options: quick_to_build,
  build_by_default: false,
)
scenes = [
  'atexit',
  'atexit-draw',
  'exit',
  'exit-busy',
  'exit-compiling',
  'exit-join',
  'exit-other-thread',
  'fork',
  'fork-building',
  'fork-busy',
  'fork-device',
  'fork-ending-thread',
  'fork-exit',
  'fork-host-lock',
  'fork-in-signal',
  'fork-inherited',
  'fork-long-frame',
  'fork-threads',
  'reload',
  'signals',
  'thread-destructors',
  'thread-end',
]
foreach icd : ['lavapipe', 'swiftshader']
  foreach scene : scenes
    test(
      'lifetime-' + scene,
      lifetime_scenes,
      args: scene,
      env: {
        '__EGL_VENDOR_LIBRARY_FILENAMES': vendor_json,
        'MESA_SHADER_CACHE_DIR': meson.current_build_dir(),
        'VK_ICD_FILENAMES': get_option(icd + '_icd'),
      },
      suite: icd,
      depends: vendor_library,
      timeout: 150,
    )
  endforeach
endforeach

test(
  'command',
  find_program('python3'),
  args: [files('command_test.py'), cli, compute_example],
  env: {'VK_ICD_FILENAMES': get_option('swiftshader_icd') + ':' + get_option('lavapipe_icd')},
  suite: 'lavapipe',
  depends: vendor_library,
  timeout: 300,
)
