fuzz_sources = files('../../src/egl/device_choice.cpp', 'fuzzer.cpp')
fuzz_dependencies = [
  gbm_dep,
  shader_dep,
  egl_dep.partial_dependency(includes: true, compile_args: true),
  dependency('SPIRV-Tools', include_type: 'system', required: false, disabler: true),
]

# Without libFuzzer there is nothing to link, but the linter still needs the compile commands.
fuzz_targets = static_library('fuzz_targets', fuzz_sources, dependencies: fuzz_dependencies, build_by_default: false)
if cpp.get_id() == 'clang'
  executable('fuzzer', link_whole: fuzz_targets, link_args: '-fsanitize=fuzzer', build_by_default: false)
endif
