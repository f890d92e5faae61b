shader_dependencies = [base_dep, dependency('SPIRV-Headers', include_type: 'system')]

shader_sources = files(
  'binary.cpp',
  'facts.cpp',
  'instancing.cpp',
  'link/blocks.cpp',
  'link/entry_points.cpp',
  'link/interface.cpp',
  'link/uniforms.cpp',
  'program.cpp',
  'shader.cpp',
  'spirv/builder.cpp',
  'spirv/clamp_indices.cpp',
  'spirv/descriptors.cpp',
  'spirv/dialect.cpp',
  'spirv/layout.cpp',
  'spirv/limits.cpp',
  'spirv/module.cpp',
  'spirv/reflect.cpp',
  'spirv/resources.cpp',
  'translate.cpp',
  'variable.cpp',
)
subdir('check')
subdir('fold')
subdir('language')
subdir('parse')
subdir('source')
subdir('write')

shader_dep = declare_dependency(
  link_with: static_library(
    'shader',
    shader_sources,
    # Folding rounds after each operation, on every kind of host.
    cpp_args: '-ffp-contract=off',
    dependencies: shader_dependencies,
  ),
  dependencies: shader_dependencies,
)
