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

# The objects named here take the place of the daemon's own.
portable_sources = files(
  '../../daemon/panel/convert.c',
  '../../daemon/panel/transpose.c',
  '../../daemon/refresh/motion/distance.c',
  '../../daemon/refresh/plan/compare.c',
  '../../daemon/refresh/plan/costs.c',
)
foreach name, sources : {'bench-cpu': [], 'bench-cpu-portable': portable_sources}
  executable(
    name,
    ['cpu.c', 'stage.c', sources],
    c_args: ['-DVECTOR_OFF', '-fno-tree-vectorize'],
    dependencies: daemon_core,
    link_args: '-Wl,--wrap=registers_init,--wrap=spi_message',
    override_options: 'b_lto=false',
  )
endforeach

executable('bench-scan', ['scan.c', 'stage.c'], dependencies: daemon_core)

shared_module('count', 'count/plugin.c', dependencies: common.partial_dependency(includes: true))
# instructions.py compiles this file for ARM. Here it is only checked.
static_library('modelled-pi', 'count/modelled_pi.c', dependencies: daemon_core)
