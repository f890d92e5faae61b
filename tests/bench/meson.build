# It links no GL library, because loading one is part of what it times.
gl_headers = dependency('opengl', required: false).partial_dependency(compile_args: true, includes: true)
bench_workload = executable(
  'workload',
  'call_patterns.cpp',
  'ceilings.cpp',
  'client.cpp',
  'compiles.cpp',
  'draws.cpp',
  'frames.cpp',
  'legacy.cpp',
  'lit_scene.cpp',
  'main.cpp',
  'meshes.cpp',
  'object_patterns.cpp',
  'post_process.cpp',
  'ray_march.cpp',
  'startup.cpp',
  'transfer_patterns.cpp',
  'video_memory.cpp',
  dependencies: [gl_headers, dl_dep],
  build_by_default: false,
)

if has_mujoco
  mujoco_programs += executable('mujoco-frames', 'mujoco_frames.cpp', dependencies: mujoco_deps, build_by_default: false)
endif
