/* The parameters that the audit follows, and those that it knows to leave the step alone. Any other
 * must be off (F, 0, empty or unset), or the run gets no verdict. The lists are of commit 0b184bce.
 */
#include "foreign/pencil/parameters.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Each is a list with blanks. */
typedef struct {
    const char *group;
    /* name=default, written in its type, and with () after an array. A text has no default. */
    const char *followed;
    /* Patterns. Output, boundaries and initial conditions; and the widths, places and factors of
     * terms that another switch or a choice turns on. */
    const char *inert;
    const char *usual; /* name=value for those that are modelled at a value other than off */
    /* Where the group in start.in is for initial conditions, its numbers that act on the run. */
    const char *lasting;
} group_switches;

#define EVERYWHERE                                                                                 \
    "*_as_aux *_as_comaux lcalc_*mean* *aver_range lpropagate_border* *_sld_* w_sldchar_* "        \
    "*_hyper3_mesh "

static const group_switches groups[] = {
    {"",
     "dt=0. dtmax=1e37 cdt=.9 cdtv=.25 cdtv3=.01 itorder=3 lmaximal_cdt=F lmaximal_cdtv=F "
     "lisotropic_advection=F",
     "cvsid ip nt it1* itspec itsnap it_* isave* ialive iwig awig tmax* tstart toutoff ttransient "
     "tavg idx_tavg max_walltime dsnap* d?davg dvid dspec dsound dtracers dfixed_points dtmin "
     "trigger_* unit_* xyz? lxyz lperi lequidist coord_system lshift_origin* lorigin lsymmgrid "
     "lxyz_* luse_oldgrid luse_xyz1 ncoarse bc? fbc* force_*_bound lforce_shear_bc pretend_lntt "
     "*_spec *_spec_* *spec *_specflux *_pdf* pdfs *_polar *_fft3d *_xkyz *_kx0z *_k00z saffman_* "
     "cor_uu ou_omega oned* twod lsf* lpdf* lspec_* nr_directions i[xyz] i[yz][2-4] *_slice "
     "*_rslice slice_position [lmn]point* iproc_p* *_down downsampl lwrite_* lread_* lnowrite* "
     "*persist* lbackup_snap nsnap_backups save_lastsnap noghost_* lnoghost_strati lserial_io "
     "ldirect_access lstop_on_ioerror lformat ltec ltiming_io lfullvar_in_slices lproper_averages "
     "lav_smallx xav_max tau_aver1 fmt_avgs radius_diag ssmask? allproc_print mail* submithost "
     "comment_char lit1_logspacing lreport_* lenforce_maux_check nv1_capitalvar lpencil_* penc0 "
     "ipencil_swap crash_file_dtmin_factor ireset_tstart lini_t_eq_zero* random_gen lseed_* "
     "lreset_* lconcurrent lprocz_slowest lmorton_curve lcollective_io lfatal_* lbaryons "
     "lfix_unit_std lupdate_cvs ltolerate_namelist_errors loutput_varn_at_exact_tsnap old_cdtv "
     "lmaxadvec_sum lbidiagonal_derij lshock_heat ldivu_perp cdtv2 cdtsrc cdt[srfc] dt0 dt_epsi "
     "dt_ratio dtinc dtdec leps_fixed eps_stiff timestep_scaling lreiterate nu_sts "
     "lfractional_tstep_negative ldyndiff_useumax re_mesh k?_kinflow r_int r_ext rfreeze_* "
     "fshift_* lborder_hyper_diff fraction_tborder pipe_func crosssec_* cyinyang_* n[yz]cut",
     "der2_type=standard eps_rkf=1e-5 lcourant_dt=T", "border_frac_*"},
    {"lphysics", "",
     "lentropy ltemperature lgrav lshock lmagnetic lshear lradiation lpower_spectrum",
     "lhydro=T ldensity=T leos=T", NULL},
    {"eos", "",
     EVERYWHERE "mu cp cs0 rho0 gamma error_cp xhe xh2 yh0 yhacc ymetals lconst_yh yh_const "
                "lrevise_chih* chih* lhminus_opacity_correction opacity_type kappa_cst isothmid "
                "pres_corr sigmasbt cs20_tdep_rate tdep_cs2_type tau_relax va2power_eos lnpp_bot "
                "ss_bot ttbot tttop",
     "fac_cs=1", NULL},
    {"hydro", "",
     EVERYWHERE
     "omega qshear theta lupw_uu inituu ampluu k?_uu lreinitialize_uu rescale_uu lscale_tobox "
     "lcoriolis_force lremove_* tdamp ldamp_fade tfade_start wdamp [ryz]damp* "
     "othresh_per_orms *_diffrot kz_analysis niter_relb amp_centforce width_ff_uu "
     "dx_forc ampl_fcont_uu index_rsh cdt_tauf uphi_r* lfargoadvection_as_shift "
     "ltime_integrals_always lalways_use_gij_etc velocity_ceiling",
     "lpressuregradient_gas=T ladvection_velocity=T", "ampl_omega omega_precession"},
    {"density", "idiff()=' diffrho=0. diffrho_shock=0. diffrho_hyper3=0.",
     EVERYWHERE "lupw_*rho ldensity_nolog ldiffusion_nolog lmassdiff_fix* initlnrho cs2bot cs2top "
                "lreinitialize_* rescale_rho *rho_const density_floor* density_ceiling total_mass "
                "lconserve_total_mass lcheck_negative_density lwrite_stratification diff_cspeed "
                "lgamma_is_1 *mass_source_* tst*_mass_source reduce_cs2 rss_coef? width_eos_prof "
                "lrelativistic_eos_term? tdep_kap_type wdamp [xyz]blob",
     "lcontinuity_gas=T ladvection_density=T", "beta_glnrho_global"},
    {"grav", "",
     "z1 z2 grav[xyz] grav?_profile [xyz]grav [xz]ref [xyz]infty k?_gg dgravx pot* nu*_epicycle "
     "g_* "
     "sphere_rad lgrav?_* lcalc_zinfty kappa_[xz]? reduced_top n_pot grav_* zclip lnrho_* ss_* "
     "n_adjust_sphersym gravitational_const mass_cent_body rsol rgal *0hs h0hs lxyzdependence",
     "", NULL},
    {"entropy", "iheatcond()=' chi=0. chi_shock=0. chi_hyper3=0. hcond0=0. kbot=0.",
     EVERYWHERE
     "lupw_* heat_uniform zheat_uniform_range ltemperature_nolog lviscosity_heat "
     "lheatc_chiconst_accurate lheatc_hyper3 initss ampl_ss k?_ss radius_ss* center1_* "
     "reinitialize_ss rescale_* ss_const tt_const fbot ftop hcond[12] mpoly* width* "
     "lmultilayer isothtop entropy_floor tt_floor wheat heattype nheat_* cs2cool* "
     "cs2top_ini dcs2top_ini cooling_profile cooltype cool_type [rwz]cool* ppcool "
     "lcooling_to_cs2cool tt*_cool tt_powerlaw chit_*prof? chi_jump* chi_z* chi_cspeed "
     "chi???_kramers *kramers pr_smag1 allp peh_factor heat_ceiling *_sigma "
     "downflow_cs2cool_fac wpres ampl_imp_ss ttbot_factor amp_patch patch_fac zcor "
     "z_cor tt_cor heat_thompson_fact rad_temp_surr r_bcz beta_bouss tbump kmin kmax hole_*",
     "ladvection_entropy=T ladvection_temperature=T tau_heat_cor=-1 tau_damp_cor=-1",
     "chi_t chi_rho cool cool2 luminosity tau_cool tau_cool2 tau_cool_ss mixinglength_flux "
     "beta_glnrho_global"},
    {"magnetic",
     "iresistivity()=' b_ext()=0. eta=0. eta_shock=0. eta_hyper3=0. va2max_jxb=0. va2power_jxb=5. "
     "va2max_boris=0. lboris_correction=F",
     EVERYWHERE "lweyl_gauge lupw_aa lohmic_heat lneutralion_heat initaa amplaa k?_aa center1_* "
                "reinitialize_aa rescale_aa lscale_tobox lremove_mean* lcheck_positive_va2 "
                "*bext_in_b2 lbext_curvilinear lb_ext_in_comaux learly_set_el_pencil "
                "bthresh_per_brms ihall_term hall_zdep_exponent tdep_eta_type "
                "*forcing_continuous_aa* k1*_ff ampl_ff ampl_fcont_aa swirl radius epsilonaa "
                "wresistivity eta_xy_max d_smag pm_smag1 brms_target rescaling_fraction "
                "sigma_ratio ?dep_profile eta_?width* eta_[xyzr][01] eta_jump* eta_?shock "
                "eta_cspeed vcrit_anom two_step_factor *_relprof a_relaxprofile b0_magfric "
                "ambipolar_diffusion gamma_epspb tau_remove_meanaxy no_ohmic_heat_z* "
                "ltime_integrals_always je_heating_factor edge_moving_layer "
                "luse_scale_factor_in_sigma tau_jj scl_uxb_in_ohm *_dip limiter_fact ad_exp",
     "llorentzforce=T linduction=T tau_relprof=0", "b0_ext* j_ext cmin alpf_mhd tau_relprof"},
    {"radiation",
     "lcooling=T lcdtrad_old=T cdtrad=.1 cdtrad_thin=1. cdtrad_thick=.25 radx=0 rady=0 radz=1 "
     "rad2max=1 scalefactor_cooling=1. scalefactor_srad()=1. scalefactor_kappa()=1. "
     "angle_weight=' opacity_type=' kappa_cst()=1. kapparho_cst=1. kapparho_floor=0.",
     "bc_rad frad_boundary_ref tt_top tt_bot tau_top tau_bot lradflux lradpress lradpressure "
     "kappa20_cst kappa_kconst kappa_ceiling *_opa *_opa_buff *_bump *_srad srad_const amplsrad "
     "*_kapparho kapparho_const amplkapparho *isurf single_ray lrad_debug lcheck_tau_division "
     "lfix_radweight_1d cdtrad_cgam zclip_* lcutoff_zconst ldoppler_rad_include*",
     "source_function_type=LTE nnu=1 lintrinsic=T lcommunicate=T lrevision=T "
     "scalefactor_radpressure=1 scalefactor_radpressure1=1 scalefactor_radpressure2=1",
     NULL},
    {"shear", "qshear=0. qshear0=0. x0_shear=0. lshearadvection_as_shift=F",
     "omega sshear sshear1 deltay shear_method norder_poly l*_advection lposdef "
     "lshear_acceleration lmagnetic_stretching diff_hyper3x_mesh",
     "", NULL},
    {"viscosity", "ivisc()=' nu=0. mu=0. nu_shock=0. nu_hyper3=0.",
     EVERYWHERE "nu_jump* [xz]nu* widthnu* lambda_profile offamp_lambda nu_cspeed tdep_nu_type "
                "ascale_visc *_smag nu_hyper2",
     "", NULL},
    /* The profile of shock_highorder is read, so it may be shaped in any way. */
    {"shock", "",
     "lshock_first lcommunicate_uu lforce_periodic_shockviscosity width_shock ishock_max "
     "lgaussian_smooth lrewrite_shock_boundary lfix_re_mesh *shock_linear shock_div_pow "
     "lconvergence_* lmax_shock dtfactor con_bias",
     "div_scaling=1", NULL},
    {"io_pars", "", "*", "", NULL},
    {"initial_condition_pars", "", "*", "", NULL},
    {"power_spectrum", "", "*", "", NULL},
    {"streamlines", "", "*", "", NULL},
    {"signal", "", "*", "", NULL}};

static const group_switches *switches_of(const char *group)
{
    for (size_t i = 0; i < RS_LENGTH(groups); i++)
        if (strcmp(groups[i].group, group) == 0)
            return &groups[i];
    return NULL;
}

bool rs_pencil_models_group(const char *group)
{
    return switches_of(group) != NULL;
}

/* Finds name=value or name()=value in a list. */
static rs_pencil_parameter look_up(const char *list, const char *name)
{
    rs_pencil_parameter found = {.type = RS_PC_UNKNOWN};
    const size_t length = strlen(name);
    while (*list != '\0' && (strncmp(list, name, length) != 0 || strcspn(list, "(=") != length)) {
        list += strcspn(list, " ");
        list += strspn(list, " ");
    }
    if (*list == '\0')
        return found;
    const char *const value = strchr(list, '=') + 1;
    found.array = list[length] == '(';
    (void)snprintf(found.usual, sizeof found.usual, "%.*s", (int)strcspn(value, " '"), value);
    found.type = *value == '\''                    ? RS_PC_TEXT
                 : rs_namelist_logical(value) >= 0 ? RS_PC_LOGICAL
                 : strpbrk(found.usual, ".e")      ? RS_PC_REAL
                                                   : RS_PC_INTEGER;
    return found;
}

rs_pencil_parameter rs_pencil_followed(const rs_assignment *a)
{
    const group_switches *const s = switches_of(a->group);
    return look_up(s != NULL ? s->followed : "", a->name);
}

bool rs_pencil_same_value(const char *a, const char *b)
{
    double x = 0, y = 0;
    if (rs_namelist_real(a, &x) && rs_namelist_real(b, &y))
        return fabs(x - y) <= 1e-6 * fabs(x);
    const bool logical = strlen(a) == 1 || strlen(b) == 1;
    return strcmp(a, b) == 0 || (logical && rs_namelist_logical(a) >= 0 &&
                                 rs_namelist_logical(a) == rs_namelist_logical(b));
}

static bool is_off(const rs_assignment *a)
{
    double number = 0;
    if (a->quoted)
        return *a->value == '\0' || rs_pencil_matches("nothing none zero", a->value);
    if (rs_namelist_real(a->value, &number))
        return number == 0 || fabs(number) > 1e37;
    return rs_namelist_logical(a->value) == 0;
}

/* A default of -1 stands for any value that is not positive. */
static bool is_usual(const rs_assignment *a, const char *usual)
{
    return rs_pencil_same_value(a->value, usual) ||
           (*usual == '-' && (*a->value == '-' || is_off(a)));
}

/* Whether it is a number of start.in that only shaped the first snapshot. */
static bool is_spent(const rs_pencil_run *run, const group_switches *s, const rs_assignment *a)
{
    return s->lasting != NULL && a->file == run->at_start.text &&
           (a->quoted || rs_namelist_logical(a->value) < 0) &&
           !rs_pencil_matches(s->lasting, a->name) &&
           rs_namelist_find(&run->record, rs_pencil_key(a).text, 0) == NULL;
}

static bool is_modelled(rs_pencil_run *run, double time, const rs_assignment *a)
{
    const group_switches *const s = switches_of(a->group);
    if (s == NULL || a->count == 0 || rs_pencil_followed(a).type != RS_PC_UNKNOWN)
        return true;
    /* Nothing but the makefile records the stepper, so a tolerance in run.in is the only hint. */
    if (strcmp(a->name, "eps_rkf") == 0 &&
        (run->modules.count > 0 || a->file == run->for_next.text))
        return run->modules.count > 0;
    if (strcmp(a->name, "dampu") == 0 && time >= rs_pencil_number(run, "hydro/tdamp", 0))
        return true;
    const rs_pencil_parameter rule = look_up(s->usual, a->name);
    if (rule.type != RS_PC_UNKNOWN)
        return is_usual(a, rule.usual);
    return is_off(a) || rs_pencil_matches(s->inert, a->name) || is_spent(run, s, a);
}

void rs_pencil_list_switches(rs_pencil_run *run, double time, char *omitted)
{
    const rs_namelist *const list = &run->parameters;
    for (const rs_assignment *a = list->assignments; a < list->assignments + list->count; a++) {
        double number = 0;
        if (is_modelled(run, time, a) ||
            rs_namelist_find(list, rs_pencil_key(a).text, a->first) != a)
            continue;
        if (strcmp(a->group, "lphysics") == 0)
            rs_pencil_omit(omitted, "the module %s%s", is_off(a) ? "no" : "", a->name + 1);
        else if (a->quoted)
            rs_pencil_omit(omitted, "%s = '%s'", a->name, a->value);
        else if (rs_namelist_real(a->value, &number))
            rs_pencil_omit(omitted, "%s = %.6g", a->name, number);
        else
            rs_pencil_omit(omitted, "%s = %s", a->name, a->value);
    }
}
