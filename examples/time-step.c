/* Asks for the time step of a column that this program holds. It is C, and C++ too.
 *
 *     cc time-step.c $(pkg-config --cflags --libs libradstep) -lm -o time-step
 */
#include <radstep.h>

#include <math.h>
#include <stdio.h>

enum { N = 64 };

int main(void)
{
    double z[N], rho[N], t[N]; /* an isothermal atmosphere, in cgs */
    for (int k = 0; k < N; k++) {
        z[k] = 2e7 * k;
        rho[k] = 1e-9 * exp(-z[k] / 2.566e8);
        t[k] = 5e4;
    }

    radstep_audit *audit = NULL;
    double dt = 0;
    radstep_status status = radstep_audit_create(NULL, "--g 2.7e4 --opacity 0.34 --dims 3", &audit);
    if (status == RADSTEP_OK) /* a simulation repeats only this call */
        status = radstep_audit_column(audit, N, z, rho, t, &dt);

    if (status == RADSTEP_OK)
        printf("%.6E s, set by %s\n", dt, radstep_audit_limit(audit));
    else
        (void)fprintf(stderr, "time-step: %s\n", radstep_error());
    radstep_audit_free(audit);
    return (int)status;
}
