# scripts/test-fuzz sets up a build for these, with every source instrumented for coverage.
fuzz_lib = declare_dependency(
  include_directories: lib_include,
  dependencies: lib_dependencies,
  link_with: static_library(
    'lcd-fuzz',
    objects: liblcd_library.extract_all_objects(recursive: false),
  ),
)
fuzz_script_parser = declare_dependency(
  include_directories: cli_include,
  sources: files('../../cli/draw/words.c'),
  dependencies: common,
)

fuzz_y4m = declare_dependency(sources: y4m_source, dependencies: scale)
fuzz_terminal = declare_dependency(
  include_directories: cli_include,
  sources: emulator_sources,
  dependencies: [fuzz_lib, vterm],
)

foreach name, parser : {
  'animation': fuzz_lib,
  'bmp': fuzz_lib,
  'color': fuzz_lib,
  'config': daemon_core,
  'config_txt': setup_core,
  'decoder': common,
  'exif': fuzz_lib,
  'init': daemon_core,
  'protocol': daemon_core,
  'screen': screen_core,
  'terminal': fuzz_terminal,
  'text': fuzz_lib,
  'textfile': common,
  'words': fuzz_script_parser,
  'y4m': fuzz_y4m,
}
  executable('fuzz-' + name, name + '.c', dependencies: parser, link_args: '-fsanitize=fuzzer')
endforeach
