test(
  'chips-vendor_code',
  executable('test-vendor_code', 'test_vendor_code.c', dependencies: [unit, chips]),
)
