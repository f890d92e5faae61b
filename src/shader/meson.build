# Only glslang's front end and SPIR-V generator: its pkg-config file for the latter brings all of SPIRV-Tools.
shader_dependencies = [
  base_dep,
  cpp.find_library('SPIRV'),
  dependency('glslang', include_type: 'system'),
  dependency('SPIRV-Headers', include_type: 'system'),
]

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
  'source/condition.cpp',
  'source/declarations.cpp',
  'source/late_constants.cpp',
  'source/macros.cpp',
  'source/preprocessor.cpp',
  'source/token.cpp',
  'source/token_checks.cpp',
  'source/version_100.cpp',
  'spirv/annotate.cpp',
  'spirv/builder.cpp',
  'spirv/clamp_indices.cpp',
  'spirv/descriptors.cpp',
  'spirv/dialect.cpp',
  'spirv/layout.cpp',
  'spirv/limits.cpp',
  'spirv/module.cpp',
  'spirv/reflect.cpp',
  'spirv/resources.cpp',
  'stored_shaders.cpp',
  'translate.cpp',
  'variable.cpp',
)

shader_dep = declare_dependency(
  link_with: static_library('shader', shader_sources, dependencies: shader_dependencies),
  dependencies: shader_dependencies,
)
