gpu_sources += files(
  'compute_rasterizer.cpp',
  'cost.cpp',
  'depths.cpp',
  'dispatch.cpp',
  'kernels.cpp',
  'obstacles.cpp',
  'run.cpp',
)

# Each shader: its source, then its macros.
raster_shaders = {
  'geometry': ['geometry.comp', []],
  'tile_depths': ['tile.comp', []],
  'tile_pixels': ['tile.comp', ['-DCOLORS']],
  'tile_samples': ['tile.comp', ['-DCOLORS', '-DMULTISAMPLED']],
  'write_back_depths': ['mirror.frag', []],
  'write_back_stencil': ['mirror.frag', ['-DSTENCIL']],
  'overdraw': ['mirror.frag', ['-DOVERDRAW']],
  'reconcile': ['mirror.frag', ['-DRECONCILE']],
}
foreach name, shader : raster_shaders
  gpu_sources += custom_target(
    input: shader[0],
    output: name + '.spv.h',
    depend_files: ['common.glsl', 'colors.glsl', 'depth_stencil.glsl', 'tile_lists.glsl'],
    # Only the code that is linked in calls stage_input().
    command: [
      [glslang_validator, '-V', '--quiet', '--target-env', 'vulkan1.1', '--keep-uncalled'],
      ['--vn', name + '_spirv', shader[1], '-o', '@OUTPUT@', '@INPUT@'],
    ],
  )
endforeach
