# No test may depend on, or add to, the user's cache.
add_test_setup('default', env: {'PANELESS_CACHE': 'off'}, is_default: true)

# Not has_header(): Meson would remember its "no" after the package was installed.
has_mujoco = run_command(
  cpp.cmd_array(),
  get_option('cpp_args'),
  ['-E', '-x', 'c++', '-include', 'mujoco/mujoco.h', '-o', '/dev/null', '/dev/null'],
  check: false,
).returncode() == 0
opengl_dep = dependency('opengl', required: get_option('tests').enabled())
has_mujoco = has_mujoco and opengl_dep.found()
mujoco_programs = []
if has_mujoco
  mujoco_deps = [cpp.find_library('mujoco'), dependency('egl'), opengl_dep]
endif

subdir('bench')
subdir('fuzz')

catch2_dep = dependency(
  'catch2',
  required: get_option('tests'),
  include_type: 'system',
  default_options: ['tests=false'],
)
if not catch2_dep.found()
  subdir_done()
endif

# The tests that cannot be built here, each with what it lacks. They show as skipped, and fail in CI.
absent_tests = {}

subdir('support')
subdir('clients')

# Each folder adds its suites to this list. A suite's keys:
#   name          the program is tests/<name>-tests
#   sources       its files
#   dependencies  optional: more libraries to link
#   unit          optional: true if it needs no device, and so runs once
suites = []
subdir('base')
subdir('egl')
subdir('drm')
subdir('export')
subdir('gpu')
subdir('gl')
subdir('server')
subdir('shader')

lavapipe = {'VK_ICD_FILENAMES': get_option('lavapipe_icd')}
swiftshader = {'VK_ICD_FILENAMES': get_option('swiftshader_icd')}
device_runs = {
  'lavapipe': {'env': lavapipe},
  'swiftshader': {'env': swiftshader + recent_layer},
  'fallbacks': {'env': lavapipe + recent_layer + {'PANELESS_DEBUG': 'discrete,minimal,contended'}},
  'es2': {'env': lavapipe + {'PANELESS_DEBUG': 'es2'}, 'args': ['~[es3]~[es31]']},
}
# With `minimal` there is no desktop GL.
desktop_runs = {'discrete': {'env': lavapipe + recent_layer + {'PANELESS_DEBUG': 'discrete,contended'}}}

device_programs = []
foreach suite : suites
  if suite['sources'].length() == 0
    continue
  endif
  program = executable(
    suite['name'] + '-tests',
    suite['sources'],
    cpp_pch: 'support/pch/precompiled.h',
    dependencies: [support_dep] + suite.get('dependencies', []),
    link_args: plain_link_args,
    override_options: quick_to_build,
    build_by_default: false,
  )
  if not suite.get('unit', false)
    device_programs += program
  endif
  runs = device_runs + (suite['name'] in ['desktop', 'legacy'] ? desktop_runs : {})
  foreach run_name, run : suite.get('unit', false) ? {'unit': {}} : runs
    test(
      suite['name'],
      program,
      suite: run_name,
      args: run.get('args', []),
      env: run.get('env', {}),
      depends: vendor_library,
      timeout: 600,
    )
  endforeach
endforeach

foreach run_name : ['lavapipe', 'swiftshader']
  test('validation', validation_proof, suite: run_name, env: device_runs[run_name]['env'])
endforeach
test('validation-fails', validation_proof, suite: 'lavapipe', args: '[must-fail]', env: lavapipe, should_fail: true)

subdir('kit')
subdir('hosts')

test('absent-tests', python, args: ['-m', 'support.absent_test'], env: python_env, suite: 'unit', timeout: 300)
foreach name, lack : absent_tests
  test(name, python, args: ['-m', 'support.absent', lack], env: python_env, suite: 'lavapipe')
endforeach
