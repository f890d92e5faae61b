program_names = []
foreach program : device_programs
  program_names += program.name()
endforeach
configure_file(
  input: 'contents.json.in',
  output: 'contents.json',
  configuration: {'PROGRAMS': ' '.join(program_names), 'SCENES': ' '.join(scenes)},
)

kit_programs = device_programs + built_examples + mujoco_programs + [bench_workload, lifetime_scenes, validation_proof]
alias_target('kit-programs', kit_programs)
