gpu_sources += files(
  'aliased_draw.cpp',
  'blit.cpp',
  'buffer.cpp',
  'converter.cpp',
  'copy.cpp',
  'internal_draw.cpp',
  'masked_clear.cpp',
  'mipmaps.cpp',
  'pack.cpp',
  'pixel_transfer.cpp',
  'query_result.cpp',
  'yuv.cpp',
)

# Each internal shader: its source, then its macros.
internal_shaders = {
  'cover': ['cover.vert', []],
  'blit_float': ['blit.frag', ['-DSAMPLER=sampler2D', '-DCOLOR=vec4']],
  'blit_int': ['blit.frag', ['-DSAMPLER=isampler2D', '-DCOLOR=ivec4']],
  'blit_uint': ['blit.frag', ['-DSAMPLER=usampler2D', '-DCOLOR=uvec4']],
  'blit_linear': ['blit.frag', ['-DSAMPLER=sampler2D', '-DCOLOR=vec4', '-DLINEAR']],
  'blit_depth': ['blit.frag', ['-DSAMPLER=sampler2D', '-DDEPTH']],
  'blit_stencil': ['blit.frag', ['-DSAMPLER=usampler2D', '-DSTENCIL']],
  'sample_float': ['blit.frag', ['-DSAMPLER=sampler2DMS', '-DCOLOR=vec4', '-DMULTISAMPLED']],
  'sample_int': ['blit.frag', ['-DSAMPLER=isampler2DMS', '-DCOLOR=ivec4', '-DMULTISAMPLED']],
  'sample_uint': ['blit.frag', ['-DSAMPLER=usampler2DMS', '-DCOLOR=uvec4', '-DMULTISAMPLED']],
  'sample_depth': ['blit.frag', ['-DSAMPLER=sampler2DMS', '-DDEPTH', '-DMULTISAMPLED']],
  'sample_stencil': ['blit.frag', ['-DSAMPLER=usampler2DMS', '-DSTENCIL', '-DMULTISAMPLED']],
  'clear_float': ['clear.frag', ['-DCOLOR=vec4']],
  'clear_int': ['clear.frag', ['-DCOLOR=ivec4']],
  'clear_uint': ['clear.frag', ['-DCOLOR=uvec4']],
  'clear_stencil': ['clear.frag', []],
  'convert_float': ['convert.comp', ['-DSAMPLER=sampler2D', '-DFLOATS']],
  'convert_int': ['convert.comp', ['-DSAMPLER=isampler2D']],
  'convert_uint': ['convert.comp', ['-DSAMPLER=usampler2D']],
  'convert_buffer': ['convert.comp', []],
  'query_result': ['query_result.comp', []],
  'yuv': ['yuv.frag', []],
}

glslang_validator = find_program('glslangValidator')
foreach name, shader : internal_shaders
  gpu_sources += custom_target(
    input: shader[0],
    output: name + '.spv.h',
    depend_files: 'numbers.glsl',
    command: [glslang_validator, '-V', '--quiet', '--vn', name + '_spirv', shader[1], '-o', '@OUTPUT@', '@INPUT@'],
  )
endforeach
