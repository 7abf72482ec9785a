if have_mirror
  foreach name : ['scanout', 'scaler']
    test(
      'mirror-' + name,
      executable('test-' + name, name + '.c', dependencies: [unit, mirror_scaler]),
    )
  endforeach
  shared_module(
    'screens',
    'screens.c',
    c_args: '-U_FORTIFY_SOURCE',
    dependencies: libdrm.partial_dependency(compile_args: true),
    include_directories: common_include,
    override_options: 'b_sanitize=none',
  )
endif
