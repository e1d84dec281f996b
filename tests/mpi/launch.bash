# Sourced by what starts MPI programs. The variables keep Open MPI on this machine: messages go
# through shared memory, and its start-up talks over the loopback interface. Others ignore them.
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_osc=sm \
    OMPI_MCA_oob_tcp_if_include=127.0.0.0/8 OMPI_MCA_plm=isolated OMPI_MCA_ess_singleton_isolated=1
# Containers forbid one process to read another's memory, and often have only root.
export OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_ALLOW_RUN_AS_ROOT=1 \
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
# There may be more ranks than cores, so a rank that waits must give way.
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none \
    OMPI_MCA_mpi_yield_when_idle=1
# Nothing else is loaded, looked for or said, and a rank's failure is not followed by a pause.
export OMPI_MCA_coll=basic,tuned,self,inter,libnbc HWLOC_COMPONENTS=-gl,-opencl,-pci,-linuxio \
    HWLOC_PLUGINS_PATH=/nonexistent OMPI_MCA_orte_execute_quiet=1 OMPI_MCA_odls_base_sigkill_timeout=0

# on RANKS COMMAND...: a hang ends as a failure.
on() {
    # shellcheck disable=SC2086 # the launcher may come with flags
    timeout "${SE2P_MPI_SECONDS:-300}" $MPIEXEC -n "$@"
}

# configure leaves MPIEXEC empty without MPI.
has_mpi() {
    [ -n "$MPIEXEC" ]
}

has_mpi4py() {
    has_mpi && [ -n "$PYTHON" ] && "$PYTHON" -c 'import mpi4py' 2>/dev/null
}

has_mpifort() {
    has_mpi && [ -n "$FORTRAN" ] && command -v mpifort >/dev/null
}
