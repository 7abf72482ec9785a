doctor_fallback_sources = files('fallback.c', 'findings.c')
cli_sources += files('doctor.c', 'host.c') + doctor_fallback_sources
