gles_sources = []
subdir('framebuffer')
subdir('program')
subdir('texture')

gles_dependencies = [gpu_dep, shader_dep, dependency('glesv2').partial_dependency(compile_args: true)]

gles_dep = declare_dependency(
  link_with: static_library('gles', gles_sources, dependencies: gles_dependencies, implicit_include_directories: false),
  dependencies: gles_dependencies,
)
