base_dep = declare_dependency(
  link_with: static_library('base', 'log.cpp', 'settings.cpp', include_directories: rooms),
  include_directories: rooms,
  dependencies: dependency('threads'),
)
