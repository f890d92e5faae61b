suites += {
  'name': 'legacy',
  'sources': files(
    'attribute_stack_test.cpp',
    'context_test.cpp',
    'evaluator_test.cpp',
    'fine_mesh_test.cpp',
    'fixed_state_test.cpp',
    'format_test.cpp',
    'immediate_test.cpp',
    'list_test.cpp',
    'old_extensions_test.cpp',
    'outline_test.cpp',
    'rectangle_test.cpp',
    'report_test.cpp',
    'shader_test.cpp',
  ),
}
