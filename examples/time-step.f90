! Asks for the time step of a column that this program holds. Copy the module into your own code.
!
!     gfortran time-step.f90 $(pkg-config --libs libradstep) -o time-step
module radstep
    use, intrinsic :: iso_c_binding
    implicit none

    interface
        integer(c_int) function radstep_audit_create(like, options, audit) bind(c)
            import
            type(c_ptr), value :: like
            character(kind=c_char), intent(in) :: options(*)
            type(c_ptr), intent(out) :: audit
        end function
        integer(c_int) function radstep_audit_give(audit, name, n, values) bind(c)
            import
            type(c_ptr), value :: audit
            character(kind=c_char), intent(in) :: name(*)
            integer(c_size_t), value :: n
            real(c_double), intent(in) :: values(n)
        end function
        integer(c_int) function radstep_audit_column(audit, n, z, rho, temperature, dt) bind(c)
            import
            type(c_ptr), value :: audit
            integer(c_size_t), value :: n
            real(c_double), intent(in) :: z(n), rho(n), temperature(n)
            real(c_double), intent(out) :: dt
        end function
        type(c_ptr) function radstep_audit_limit(audit) bind(c)
            import
            type(c_ptr), value :: audit
        end function
        subroutine radstep_audit_free(audit) bind(c)
            import
            type(c_ptr), value :: audit
        end subroutine
        type(c_ptr) function radstep_error() bind(c)
            import
        end function
        integer(c_size_t) function strlen(text) bind(c)
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    function from_c(address) result(text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable :: text
        character(kind=c_char), pointer :: letters(:)
        call c_f_pointer(address, letters, [strlen(address)])
        text = transfer(letters, repeat(' ', size(letters)))
    end function

    subroutine check(status)
        integer(c_int), intent(in) :: status
        if (status /= 0) error stop from_c(radstep_error())
    end subroutine

end module

program time_step
    use radstep
    implicit none
    integer(c_size_t), parameter :: n = 64
    real(c_double) :: z(n), rho(n), t(n), kappa(n), dt
    type(c_ptr) :: audit
    integer :: k

    z = [(2d7 * k, k = 0, n - 1)] ! an isothermal atmosphere, in cgs
    rho = 1d-9 * exp(-z / 2.566d8)
    t = 5d4
    kappa = 0.34d0

    call check(radstep_audit_create(c_null_ptr, '--g 2.7e4 --mu 0.6 --dims 3' // c_null_char, audit))

    ! A simulation repeats only these two calls, and the first only if it has its own opacity.
    call check(radstep_audit_give(audit, 'kappa' // c_null_char, n, kappa))
    call check(radstep_audit_column(audit, n, z, rho, t, dt))

    print '(es12.6, 2a)', dt, ' s, set by ', from_c(radstep_audit_limit(audit))
    call radstep_audit_free(audit)
end program
