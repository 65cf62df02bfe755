cmake_minimum_required(VERSION 3.18)
project(ctsfast_lapack LANGUAGES C)

set(BLA_VENDOR OpenBLAS CACHE STRING "The LAPACK to link: OpenBLAS, Generic (the reference) or Intel10_64lp_seq (MKL)")
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

add_library(ctsfast_lapack SHARED native/ctsfast_lapack.c native/lapack_runtime.c)
set_target_properties(ctsfast_lapack PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON)
target_compile_options(ctsfast_lapack PRIVATE -Wall -Wextra -Wpedantic)

# Export the shim's own names alone, so that a host with another LAPACK in the process sees no clash.
target_link_options(ctsfast_lapack PRIVATE
  "LINKER:--version-script=${PROJECT_SOURCE_DIR}/native/exports.map" LINKER:--gc-sections LINKER:-z,defs
  $<$<CONFIG:Release>:-s>)

# The archives are found by folder, not by FindLAPACK: on Debian the plain names follow the alternatives system, so
# "Generic" may be OpenBLAS, and "OpenBLAS" may be the serial build, which gives wrong answers to concurrent callers.
if(BLA_VENDOR STREQUAL "OpenBLAS")
  set(backend openblas)
  find_package(Threads REQUIRED)
  find_library(OPENBLAS_ARCHIVE NAMES libopenblasp.a libopenblas.a PATH_SUFFIXES openblas-pthread REQUIRED)
  set(libraries "${OPENBLAS_ARCHIVE}" Threads::Threads m)

  set(pool_off LINKER:--wrap=openblas_num_threads_env)
  target_sources(ctsfast_lapack PRIVATE native/openblas_pool.c)
  target_link_options(ctsfast_lapack PRIVATE ${pool_off})

  include(CheckCSourceRuns)
  set(CMAKE_REQUIRED_INCLUDES "${PROJECT_SOURCE_DIR}/native")
  set(CMAKE_REQUIRED_LIBRARIES ${libraries})
  set(CMAKE_REQUIRED_LINK_OPTIONS ${pool_off})
  check_c_source_runs([[
    #include "openblas_pool.c"
    int openblas_get_parallel(void);
    int openblas_get_num_threads(void);
    int main(void) { return openblas_get_parallel() != 1 || openblas_get_num_threads() != 1; }
  ]] OPENBLAS_IS_PTHREAD_WITH_POOL_OFF)
  if(NOT OPENBLAS_IS_PTHREAD_WITH_POOL_OFF)
    message(FATAL_ERROR "${OPENBLAS_ARCHIVE} is not a pthread build whose pool can be kept off. Install libopenblas-pthread-dev.")
  endif()
elseif(BLA_VENDOR STREQUAL "Generic")
  set(backend reference)
  find_library(REFERENCE_LAPACK_ARCHIVE NAMES liblapack.a PATH_SUFFIXES lapack REQUIRED)
  find_library(REFERENCE_BLAS_ARCHIVE NAMES libblas.a PATH_SUFFIXES blas REQUIRED)
  set(libraries "${REFERENCE_LAPACK_ARCHIVE}" "${REFERENCE_BLAS_ARCHIVE}" m)
  foreach(archive IN ITEMS "${REFERENCE_LAPACK_ARCHIVE}" "${REFERENCE_BLAS_ARCHIVE}")
    get_filename_component(resolved "${archive}" REALPATH)
    if(resolved MATCHES "openblas|atlas|blis|mkl")
      message(FATAL_ERROR "${archive} is ${resolved}, not the reference. Install liblapack-dev and libblas-dev.")
    endif()
  endforeach()
elseif(BLA_VENDOR STREQUAL "Intel10_64lp_seq")
  set(backend mkl)
  find_package(LAPACK REQUIRED)
  set(libraries LAPACK::LAPACK)
else()
  message(FATAL_ERROR "BLA_VENDOR is '${BLA_VENDOR}'. Use OpenBLAS, Generic or Intel10_64lp_seq.")
endif()

target_compile_definitions(ctsfast_lapack PRIVATE CTSFAST_BACKEND="${backend}")
target_link_libraries(ctsfast_lapack PRIVATE ${libraries})
