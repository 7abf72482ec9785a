frames_unit = declare_dependency(dependencies: [unit, liblcd], include_directories: cli_include)

test(
  'halfblocks',
  executable('test-halfblocks', 'halfblocks.c', halfblocks_source, dependencies: frames_unit),
)
if vterm.found()
  test(
    'emulator',
    executable('test-emulator', 'emulator.c', emulator_sources, dependencies: [frames_unit, vterm]),
  )
endif
test('resample', executable('test-resample', 'resample.c', dependencies: [unit, scale]))
