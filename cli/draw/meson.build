cli_sources += files(
  'batch.c',
  'commands.c',
  'fonts.c',
  'input.c',
  'parse.c',
  'perform.c',
  'play.c',
  'testcard.c',
  'transaction.c',
  'values.c',
  'warnings.c',
  'words.c',
)
