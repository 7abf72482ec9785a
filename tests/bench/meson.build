# scripts/bench runs these.
probe_wraps = '-Wl,--wrap=motion_plan,--wrap=malloc,--wrap=calloc,--wrap=realloc'
clock_wraps = '-Wl,--wrap=monotonic_ns,--wrap=sim_advance'
clock_wraps += ',--wrap=sim_register_store,--wrap=sim_spi_transfer'
foreach name, wraps : {'play': [probe_wraps], 'watch': [probe_wraps, clock_wraps]}
  executable(
    'bench-' + name,
    [name + '.c', 'probes.c', 'stage.c'],
    dependencies: daemon_core,
    link_args: wraps,
    # Link-time optimisation would resolve calls before they can be wrapped.
    override_options: 'b_lto=false',
  )
endforeach

executable('bench-scan', ['scan.c', 'stage.c'], dependencies: daemon_core)

shared_module('count', 'count/plugin.c', dependencies: common.partial_dependency(includes: true))
# counter.py compiles this file for ARM. Here it is only checked.
static_library('modelled-pi', 'count/modelled_pi.c', dependencies: daemon_core)

executable('bench-guest', 'guest.c', dependencies: [common, liblcd])
