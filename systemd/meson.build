fs = import('fs')

unit_dir = prefix / 'lib/systemd/system'
if prefix == '/usr'
  unit_dir = dependency('systemd', required: false).get_variable(
    'systemdsystemunitdir',
    default_value: unit_dir,
  )
endif

every_unit = {
  'bindir': prefix / get_option('bindir'),
  'helper_dir': helper_dir,
  'sandbox': fs.read('sandbox.conf').strip(),
}
panels = {
  'tftd': {
    'name': 'tftd',
    'suffix': '',
    'socket_unit': 'tftd.socket',
    'arguments': '',
    'state': 'tftd',
    'service_unit': 'tftd.service',
    'splash_unit': 'tftd-splash.service',
    'screen_name': 'tftd',
    'earlier_screen': '',
    'screen_options': '--console',
    'rival_units': 'tftd-mirror.service',
  },
  'tftd@': {
    'name': '%i',
    'suffix': ' (%i)',
    'socket_unit': 'tftd@%i.socket',
    'arguments': ' --config /etc/tftd/%i.conf --socket /run/tftd/%i.sock',
    'state': 'tftd/%i',
    'service_unit': 'tftd@%i.service',
    'splash_unit': 'tftd-splash@%i.service',
    'screen_name': 'tftd-%i',
    'earlier_screen': 'tftd-screen.service',
    'screen_options': '',
    'rival_units': '',
  },
}
foreach unit_name, panel : panels
  foreach type : ['service', 'socket']
    configure_file(
      input: f'tftd.@type@.in',
      output: f'@unit_name@.@type@',
      configuration: every_unit + panel,
      install_dir: unit_dir,
    )
  endforeach
  foreach client : have_screen ? ['tftd-splash', 'tftd-screen'] : ['tftd-splash']
    configure_file(
      input: f'@client@.service.in',
      output: unit_name.replace('tftd', client) + '.service',
      configuration: every_unit + panel,
      install_dir: unit_dir,
    )
  endforeach
endforeach
if not get_option('mirror').disabled()
  configure_file(
    input: 'tftd-mirror.service.in',
    output: '@BASENAME@',
    configuration: every_unit,
    install_dir: unit_dir,
  )
endif
configure_file(
  input: 'tftd-devices.service.in',
  output: '@BASENAME@',
  configuration: every_unit,
  install_dir: unit_dir,
)
install_data('prepare-devices', install_dir: helper_dir, install_mode: 'rwxr-xr-x')
install_data('tftd.sysusers', rename: 'tftd.conf', install_dir: 'lib/sysusers.d')
install_data('70-tftd.rules', install_dir: 'lib/udev/rules.d')

doc_dir = get_option('datadir') / 'doc/tftd'
install_data('tftd.conf', install_dir: doc_dir / 'examples')
install_subdir('examples', install_dir: doc_dir)

install_arguments = [meson.current_source_dir() / 'tftd.conf']
if have_screen
  configure_file(
    input: '71-tftd-screen.rules.in',
    output: '@BASENAME@',
    configuration: every_unit,
    install_dir: 'lib/udev/rules.d',
  )
  configure_file(input: '90tftd-touch.in', output: '@BASENAME@', configuration: every_unit)
  install_arguments += [meson.current_build_dir() / '90tftd-touch', meson.current_source_dir() / 'sway.conf']
  install_data('touch-output', 'xorg-touch', install_dir: helper_dir, install_mode: 'rwxr-xr-x')
  install_data('xorg.conf', install_dir: doc_dir / 'examples')
endif

# systemd and udev look in no other prefix, so an install elsewhere leaves the system alone.
if prefix in ['/usr', '/usr/local']
  meson.add_install_script('install.sh', install_arguments)
endif
