shader_dependencies = [base_dep, dependency('SPIRV-Headers', include_type: 'system')]

shader_sources = files(
  'binary.cpp',
  'entry/channels.cpp',
  'entry/code.cpp',
  'entry/depth_modes.cpp',
  'entry/fixed_fragment_steps.cpp',
  'entry/fixed_vertex_steps.cpp',
  'entry/fragment.cpp',
  'entry/outline_stage.cpp',
  'entry/packed_varyings.cpp',
  'entry/routine.cpp',
  'entry/vertex_inputs.cpp',
  'entry/vertex_outputs.cpp',
  'entry/wrapping.cpp',
  'facts.cpp',
  'fixed_steps.cpp',
  'foreign.cpp',
  'kernel/link.cpp',
  'kernel/merge.cpp',
  'kernel/survey.cpp',
  'link/blocks.cpp',
  'link/colors.cpp',
  'link/feedback.cpp',
  'link/interface.cpp',
  'link/limits.cpp',
  'link/subroutines.cpp',
  'link/uniforms.cpp',
  'link/varyings.cpp',
  'program.cpp',
  'shader.cpp',
  'spirv/builder.cpp',
  'spirv/clamp_indices.cpp',
  'spirv/descriptors.cpp',
  'spirv/dialect.cpp',
  'spirv/discards.cpp',
  'spirv/freeze.cpp',
  'spirv/images.cpp',
  'spirv/import.cpp',
  'spirv/integers.cpp',
  'spirv/layout.cpp',
  'spirv/limits.cpp',
  'spirv/module.cpp',
  'spirv/reflect.cpp',
  'spirv/reflect_stage.cpp',
  'spirv/resources.cpp',
  'spirv/subgroups.cpp',
  'spirv/tables.cpp',
  'spirv/verify.cpp',
  'translate.cpp',
  'variable.cpp',
  'variants/halve_position.cpp',
  'variants/instancing.cpp',
  'variants/rewrite.cpp',
  'variants/sample_shading.cpp',
)
shader_sources += custom_target(
  input: get_option('spirv_grammar'),
  output: 'id_operands.inc',
  command: [find_program('python3'), files('spirv/operands.py'), '@INPUT@', '@OUTPUT@'],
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
    cpp_pch: precompiled,
    dependencies: shader_dependencies,
  ),
  dependencies: shader_dependencies,
)
