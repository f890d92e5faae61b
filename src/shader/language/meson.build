shader_sources += files(
  'built_in_constants.cpp',
  'built_in_functions.cpp',
  'built_in_variables.cpp',
  'compatibility.cpp',
  'extensions.cpp',
  'keywords.cpp',
  'operators.cpp',
  'qualifiers.cpp',
  'subgroup_functions.cpp',
  'texture_functions.cpp',
  'type.cpp',
  'version.cpp',
)
