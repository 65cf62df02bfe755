#include "ctsfast_lapack.h"

#include <stddef.h>

/* Fortran passes the length of each character argument after all the others. */
void dgebal_(const char *job, const int *n, double *a, const int *lda, int *ilo, int *ihi, double *scale, int *info,
             size_t job_length);
void dhseqr_(const char *job, const char *compz, const int *n, const int *ilo, const int *ihi, double *h, const int *ldh,
             double *wr, double *wi, double *z, const int *ldz, double *work, const int *lwork, int *info, size_t job_length,
             size_t compz_length);
void dgesv_(const int *n, const int *nrhs, double *a, const int *lda, int *ipiv, double *b, const int *ldb, int *info);

int ctsfast_abi_version(void) {
    return CTSFAST_ABI_VERSION;
}

const char *ctsfast_backend(void) {
    return CTSFAST_BACKEND;
}

int ctsfast_hessenberg_eigenvalues(int n, double *matrix, double *real, double *imaginary, double *work) {
    int low = 0;
    int high = 0;
    int info = 0;

    /* Scale only: a permutation would break the Hessenberg form. */
    dgebal_("S", &n, matrix, &n, &low, &high, work, &info, 1);
    if (info != 0) {
        return info;
    }

    const int no_vectors_stride = 1;
    double no_vectors = 0;
    dhseqr_("E", "N", &n, &low, &high, matrix, &n, real, imaginary, &no_vectors, &no_vectors_stride, work, &n, &info, 1, 1);
    return info;
}

int ctsfast_solve(int n, int count, double *matrix, int *pivots, double *right_hand_sides) {
    int info = 0;
    dgesv_(&n, &count, matrix, &n, pivots, right_hand_sides, &n, &info);
    return info;
}
