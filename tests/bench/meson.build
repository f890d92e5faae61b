# It links no GL library, because loading one is part of what it times.
gl_headers = dependency('glesv2', required: false).partial_dependency(compile_args: true, includes: true)
bench_workload = executable(
  'workload',
  'client.cpp',
  'compiles.cpp',
  'draws.cpp',
  'frames.cpp',
  'main.cpp',
  'meshes.cpp',
  'startup.cpp',
  cpp_args: '-DBENCH_SHADERS="@0@"'.format(meson.current_source_dir() / 'shaders'),
  dependencies: [gl_headers, dl_dep],
  build_by_default: false,
)
