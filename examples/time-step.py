"""Asks for the time step of a column that this program holds.

    python3 time-step.py

If radstep is not installed where libraries are looked for, put its lib/ in LD_LIBRARY_PATH.
"""
from ctypes import CDLL, POINTER, byref, c_char_p, c_double, c_size_t, c_void_p
from math import exp

lib = CDLL("libradstep.so.0")
doubles = POINTER(c_double)  # for numpy: array.ctypes.data_as(doubles)
lib.radstep_audit_create.argtypes = [c_void_p, c_char_p, POINTER(c_void_p)]
lib.radstep_audit_column.argtypes = [c_void_p, c_size_t, doubles, doubles, doubles, doubles]
lib.radstep_audit_limit.argtypes = lib.radstep_audit_free.argtypes = [c_void_p]
lib.radstep_audit_limit.restype = lib.radstep_error.restype = c_char_p
lib.radstep_audit_free.restype = None


def check(status):
    if status != 0:
        raise RuntimeError(lib.radstep_error().decode())


n = 64  # an isothermal atmosphere, in cgs
z = (c_double * n)(*(2e7 * k for k in range(n)))
rho = (c_double * n)(*(1e-9 * exp(-height / 2.566e8) for height in z))
t = (c_double * n)(*[5e4] * n)

audit, dt = c_void_p(), c_double()
check(lib.radstep_audit_create(None, b"--g 2.7e4 --opacity 0.34 --dims 3", byref(audit)))
check(lib.radstep_audit_column(audit, n, z, rho, t, byref(dt)))
print(f"{dt.value:.6E} s, set by {lib.radstep_audit_limit(audit).decode()}")
lib.radstep_audit_free(audit)
