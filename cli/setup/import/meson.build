import_sources = files(
  'board_overlay.c',
  'carry.c',
  'config_txt.c',
  'drivers.c',
  'fbcp.c',
  'fbtft.c',
  'fbtft_device.c',
  'import.c',
  'init_sequence.c',
  'mipi_dbi.c',
  'touch_overlay.c',
  'words.c',
)
