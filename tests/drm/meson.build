drm_tests = executable(
  'drm-tests',
  egl_helpers,
  files('buffers.cpp', 'export_test.cpp', 'import_test.cpp', 'poses.cpp', 'window_test.cpp'),
  cpp_pch: '../support/pch/precompiled.h',
  include_directories: [source_root, include_directories('../..')],
  dependencies: [support_dep, libgbm_dep, libdrm_dep, dl_dep],
  cpp_args: '-fvisibility=default',
  export_dynamic: true,
  override_options: quick_to_build,
  build_by_default: false,
)

guest_programs = [get_variable('export_example', [])] + [drm_tests]
guest_commands = ['"@0@"'.format(drm_tests.full_path())]
if is_variable('export_example')
  guest_commands = ['"@0@"'.format(export_example.full_path())] + guest_commands
endif

# lavapipe 25.0 reports the features of a modifier only in the older of Vulkan's two lists, and the layer reads
# the newer, so it takes every imported image to have none. The first two are those of vk_layer_settings.txt.
ignored_messages = [
  '0x7f1922d7',
  '0x46877e3e',
  'VUID-VkImageViewCreateInfo-None-02273',
  'VUID-vkCmdCopyBufferToImage-dstImage-01997',
  'VUID-vkCmdCopyImage-dstImage-01996',
  'VUID-vkCmdCopyImage-srcImage-01995',
  'VUID-vkCmdCopyImageToBuffer-srcImage-01998',
  'VUID-vkCmdDraw-blendEnable-04727',
  'VUID-vkCmdDraw-magFilter-04553',
  'VUID-vkCmdResolveImage-dstImage-02003',
  'VUID-vkCmdResolveImage-dstImage-06765',
]
# Debian 12's layer does not know that an image keeps its layout while a foreign owner has it.
dma_buf_validation = 'export VK_INSTANCE_LAYERS='
if 'VK_LAYER_PATH' in recent_layer
  dma_buf_validation = 'export VK_LAYER_PATH="@0@" VK_KHRONOS_VALIDATION_MESSAGE_ID_FILTER=@1@'.format(
    recent_layer['VK_LAYER_PATH'],
    ','.join(ignored_messages),
  )
endif

# As on NVIDIA's GPUs, which import linear images and cannot draw to them.
copied_by_device = 'PANELESS_DEBUG=discrete "@0@" "[copied]"'.format(drm_tests.full_path())
software_warning = '"@0@" wflinfo -p surfaceless_egl -a gles2'.format(meson.current_source_dir() / 'software_warning.sh')

foreach lavapipe_source, commands : {
  'system': guest_commands + [software_warning],
  'backports': [dma_buf_validation] + guest_commands + [copied_by_device],
}
  test(
    'drm-' + lavapipe_source,
    find_program('/usr/bin/python3', 'python3'),
    args: [
      ['-m', 'guest', '--cache', meson.current_build_dir() / 'guest', '--vendor-file', vendor_json],
      ['--system-icd', get_option('lavapipe_icd'), '--lavapipe', lavapipe_source],
      commands,
    ],
    env: {'PYTHONPATH': meson.current_source_dir() / '..'},
    suite: 'guest',
    depends: [vendor_library, guest_programs],
    timeout: 1200,
  )
endforeach
