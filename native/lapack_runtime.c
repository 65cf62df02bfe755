/* What a statically linked LAPACK expects of its surroundings, so that the shim needs no Fortran runtime. */
#include <stddef.h>

/* LAPACK's own handler ends the whole process, with exit code 0. With this one the routine returns a negative `info`. */
void xerbla_(const char *routine, const int *argument, size_t routine_length) {
    (void)routine;
    (void)argument;
    (void)routine_length;
}

/* Fortran's `result = left // right`: cut to the length of the result, or padded with blanks. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): gfortran fixes the name. */
void _gfortran_concat_string(size_t length, char *result, size_t left_length, const char *left, size_t right_length,
                             const char *right) {
    for (size_t i = 0; i < length; i++) {
        if (i < left_length) {
            result[i] = left[i];
        } else if (i - left_length < right_length) {
            result[i] = right[i - left_length];
        } else {
            result[i] = ' ';
        }
    }
}
