base_sources = files(
  'arena.cpp',
  'deep_stack.cpp',
  'disk_cache.cpp',
  'exit_gate.cpp',
  'fork_gate.cpp',
  'libraries.cpp',
  'log.cpp',
  'parallel.cpp',
  'settings.cpp',
  'stats.cpp',
  'work_queue.cpp',
)
# x86 processors that lack the instruction ignore it.
prefetch_for_writing = cpp.get_supported_arguments('-mprfchw')

base_dep = declare_dependency(
  link_with: static_library('base', base_sources, cpp_args: prefetch_for_writing, include_directories: source_root),
  include_directories: source_root,
  dependencies: [dl_dep, dependency('threads')],
)
