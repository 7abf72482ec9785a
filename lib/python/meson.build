python = find_program('/usr/bin/python3', 'python3', required: get_option('python'))

if python.found()
  python_dir = run_command(
    python,
    files('install_dir.py'),
    prefix,
    check: true,
  ).stdout().strip() / 'tftd'

  install_data(
    'tftd/__init__.py',
    'tftd/_buffer.py',
    'tftd/_display.py',
    'tftd/_drawing.py',
    'tftd/_glass.py',
    'tftd/_layer.py',
    'tftd/_liblcd.py',
    'tftd/_luma_lcd.py',
    'tftd/_pimoroni.py',
    'tftd/_waiting.py',
    'tftd/luma.py',
    'tftd/py.typed',
    'tftd/run.py',
    install_dir: python_dir,
  )
  # Under /usr the loader finds liblcd, and the module is the same on every architecture.
  if rpath != ''
    configure_file(
      input: 'libdir.in',
      output: 'libdir',
      configuration: {'LIBDIR': rpath},
      install_dir: python_dir,
    )
  endif
endif
