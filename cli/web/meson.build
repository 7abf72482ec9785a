# The server is a program of its own, since libmicrohttpd brings a TLS library with it. Loading
# that would cost every other ili-cli command more time than its drawing does.
libmicrohttpd = dependency('libmicrohttpd', version: '>= 0.9.71', required: get_option('web'))
have_web = libmicrohttpd.found()

if have_web
  executable(
    'tftd-web',
    files('access.c', 'main.c', 'server.c', 'snapshot.c'),
    custom_target(
      input: 'page.html',
      output: 'page.inc',
      command: [find_program('embed.py'), '@INPUT@'],
      capture: true,
    ),
    dependencies: [common, liblcd, libmicrohttpd],
    install: true,
    install_dir: helper_dir,
    install_rpath: rpath,
  )
endif
