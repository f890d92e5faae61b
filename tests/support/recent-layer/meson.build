# Debian 12's own layer checks neither the attachments of dynamic rendering nor hazards between submissions.
# The manifest has a folder to itself because the loader reads every JSON file on VK_LAYER_PATH.
configure_file(
  input: 'validation_layer.json.in',
  output: 'validation_layer.json',
  configuration: {'LIBRARY': get_option('recent_validation_layer')},
)
recent_layer = {'VK_LAYER_PATH': meson.current_build_dir()}
