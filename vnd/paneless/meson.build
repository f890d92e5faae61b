# The library looks for it in this folder beside itself. See src/gpu/process/nvidia.h.
configure_file(input: 'nvidia_icd.json', output: 'nvidia_icd.json', copy: true, install_dir: get_option('libdir') / 'paneless')
