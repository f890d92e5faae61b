gpu_sources += files('blender.cpp')

foreach name, macros : {'blend_pixels': [], 'blend_samples': ['-DMULTISAMPLED']}
  gpu_sources += custom_target(
    input: 'blend.frag',
    output: name + '.spv.h',
    command: [glslang_validator, '-V', '--quiet', '--vn', name + '_spirv', macros, '-o', '@OUTPUT@', '@INPUT@'],
  )
endforeach
