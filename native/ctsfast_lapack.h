/* The LAPACK routines that CtsFast calls, behind one flat interface for every vendor.
 * Stateless and thread-safe: the caller owns every buffer. Matrices are column-major, with no padding.
 * A routine returns LAPACK's `info`: 0 on success, negative for a bad argument, positive for a numerical failure. */
#ifndef CTSFAST_LAPACK_H
#define CTSFAST_LAPACK_H

/* Raise this with any change to the exports, together with NativeLapack.AbiVersion. */
enum { CTSFAST_ABI_VERSION = 1 };

int ctsfast_abi_version(void);

/* "openblas", "mkl" or "reference". */
const char *ctsfast_backend(void);

/* Balances the upper Hessenberg `matrix` (n x n, destroyed) and finds its eigenvalues.
 * `real`, `imaginary` and `work` hold n numbers each. */
int ctsfast_hessenberg_eigenvalues(int n, double *matrix, double *real, double *imaginary, double *work);

/* Replaces `right_hand_sides` (n x count) with the solution, and `matrix` (n x n) with its LU factors.
 * `pivots` holds n numbers. */
int ctsfast_solve(int n, int count, double *matrix, int *pivots, double *right_hand_sides);

#endif
