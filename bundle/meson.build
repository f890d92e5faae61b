# The ordinary build's objects, linked again for hosts with an old glibc. `./dev bundle` fetches the sysroot first.
sysroot = meson.current_build_dir() / 'conda/sysroot'
portable = {
  'link_whole': static_library('glibc_compat', 'glibc_compat.cpp', build_by_default: false),
  'build_by_default': false,
}
portable_link_args = [
  '--sysroot=' + sysroot,
  # The compiler's own search would find the system's start files and libc first.
  '-B' + sysroot / 'usr/lib64',
  '-L' + sysroot / 'usr/lib64',
  # libgcc_s stays shared: glibc unwinds a cancelled thread with it, and two unwinders cannot share a stack.
  '-static-libstdc++',
  '-Wl,--wrap=pthread_create',
  '-pthread',
  '-ldl',
]

shared_library(
  'EGL_paneless',
  objects: vendor_library.extract_all_objects(recursive: false),
  dependencies: egl_dep,
  link_args: vendor_link_args + lto_link_args + portable_link_args,
  link_depends: vendor_exports,
  soversion: '0',
  kwargs: portable,
)
executable(
  'paneless',
  objects: cli.extract_all_objects(recursive: false),
  dependencies: base_dep,
  # This machine's libgcc_s asks for its own glibc, which the sysroot lacks. The host's will ask for the host's.
  link_args: ['-Wl,--gc-sections', '-Wl,--allow-shlib-undefined'] + portable_link_args,
  kwargs: portable,
)
