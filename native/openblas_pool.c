/* Keeps OpenBLAS's thread pool off. The matrices are tiny and the callers already parallel, so a pool only contends.
 * The linker sends OpenBLAS's reading of OPENBLAS_NUM_THREADS here, so the host's environment is untouched.
 * The name is internal to OpenBLAS: CMakeLists.txt checks that it has the effect. */

/* NOLINTNEXTLINE(bugprone-reserved-identifier): the linker fixes the name. */
int __wrap_openblas_num_threads_env(void) {
    return 1;
}
