#include "run/audit/code_report.h"

#include "run/audit/remedy.h"

#include <math.h>

#define TIME(value) rs_say(value, RS_TIME).text

static void write_verdict(rs_page *page, const rs_audit *audit)
{
    const rs_omissions *const omits = audit->plan->settings;
    const double ratio = audit->code.dt / audit->sharp.dt;
    const char *const caveat = omits->incomplete ? ", as far as the audit sees; see Assumed" : "";
    const rs_verdict verdict = rs_code_verdict(audit);
    if (verdict == RS_STEP_UNKNOWN)
        rs_page_write(page, "Verdict", RS_REPORT_LABELS, "Unknown: %s.%s",
                      rs_code_why_unknown(audit).text,
                      omits->unguarded && omits->fault == NULL
                          ? " If you know that to leave the step and its limit alone, add "
                            "--code-settings unguarded=F."
                          : "");
    else if (verdict == RS_STEP_UNSAFE)
        rs_page_write(page, "Verdict", RS_REPORT_LABELS,
                      "Unsafe: that step is %s times the limit%s.%s", rs_say_roughly(ratio, 3).text,
                      caveat,
                      audit->doubt != RS_SURE && ratio < 1.5
                          ? " But the limit errs short here, so the run may hold."
                          : "");
    else if (verdict == RS_STEP_WASTEFUL)
        rs_page_write(page, "Verdict", RS_REPORT_LABELS,
                      "Wasting time: the limit is %s times that step%s.",
                      rs_say_factor(1 / ratio).text, caveat);
    else
        rs_page_write(page, "Verdict", RS_REPORT_LABELS,
                      "Safe, with little to gain: that step is %.2g of the limit%s.", ratio,
                      caveat);
}

static void write_record(rs_page *page, const rs_audit *audit)
{
    const double logged = rs_code_logged_step(audit);
    if (rs_code_is_checked(audit))
        rs_page_write(page, "Record", RS_REPORT_LABELS,
                      "%s is in the run's own record; the step above is %.1f%% %s.", TIME(logged),
                      100 * fabs(audit->code.dt / logged - 1),
                      audit->code.dt < logged ? "shorter" : "longer");
    else if (logged > 0)
        rs_page_write(page, "Record", RS_REPORT_LABELS,
                      "%s is in the run's own record, but for other settings or cells.",
                      TIME(logged));
}

void rs_report_code_step(rs_page *page, const rs_audit *audit, double t_end)
{
    const rs_code *const code = audit->plan->code;
    const double now = audit->sample->state->time;
    const bool known = rs_code_verdict(audit) != RS_STEP_UNKNOWN;
    bool local = false;
    for (size_t r = 0; r < audit->count; r++)
        local = local || audit->rows[r].dt_code > audit->code.dt;
    rs_page_write(page, "Step", RS_REPORT_LABELS, "%s is what %s %s, set by %s%s%s.",
                  TIME(audit->code.dt), code->title,
                  known ? "takes" : "would take by the rules that the audit knows",
                  audit->code_cause, local ? " at z = " : "",
                  local ? rs_say(audit->code.z, RS_DISTANCE).text : "");
    if (known && !isnan(t_end))
        rs_page_write(page, "", RS_REPORT_LABELS, "That makes %s steps %s %s.",
                      rs_say_count(ceil((t_end > now ? t_end - now : t_end) / audit->code.dt)).text,
                      t_end > now ? "to reach t =" : "for another", TIME(t_end));
    write_record(page, audit);
    write_verdict(page, audit);
}

static void write_advice(rs_page *page, const rs_audit *audit, const rs_advice *advice)
{
    const rs_omissions *const omits = audit->plan->settings;
    const double gain = advice->step.dt / audit->code.dt;
    if (fabs(gain - 1) < 0.05)
        rs_page_write(page, "  *", RS_REPORT_BULLET, "%s: about the same step (%s).", advice->name,
                      TIME(advice->step.dt));
    else
        rs_page_write(page, "  *", RS_REPORT_BULLET, "%s: a step %s%s times %s (%s).", advice->name,
                      omits->incomplete && gain > 1 ? "up to " : "",
                      rs_say_factor(gain > 1 ? gain : 1 / gain).text,
                      gain > 1 ? "longer" : "shorter", TIME(advice->step.dt));
    for (size_t i = 0; i < RS_LENGTH(advice->lines); i++)
        if (advice->lines[i][0] != '\0')
            rs_page_line(page, RS_REPORT_BULLET + 2, advice->lines[i]);
    rs_page_write(page, "", RS_REPORT_BULLET, "%s The step is then set by %s.", advice->effect,
                  advice->step.cause);
}

void rs_report_code_advice(rs_page *page, const rs_audit *audit, const rs_advice_list *advice)
{
    if (rs_code_verdict(audit) == RS_STEP_UNKNOWN)
        return;
    double to_beat = rs_code_verdict(audit) == RS_STEP_UNSAFE ? 0 : audit->code.dt;
    bool first = true;
    for (const rs_advice *a = advice->list; a < advice->list + advice->count; a++) {
        if ((a->step.dt < RS_USEFUL_GAIN * to_beat && !a->corrects) ||
            a->step.dt > fmax(audit->sharp.dt, a->limit))
            continue;
        rs_page_skip(page);
        if (first)
            rs_page_write(page, "", 0,
                          "Remedies, each on its own. %s:", audit->plan->code->pasting);
        write_advice(page, audit, a);
        to_beat = a->step.dt;
        first = false;
    }
    const bool stuck = first && rs_code_verdict(audit) != RS_STEP_SOUND;
    if (stuck || audit->stiffness > 2)
        rs_page_skip(page);
    if (stuck)
        rs_page_write(page, "No advice", RS_REPORT_LABELS,
                      "No setting that the audit can vouch for changes the step enough.");
    if (audit->stiffness > 2)
        rs_page_write(page, "Beyond", RS_REPORT_LABELS,
                      "To lengthen the limit itself takes another model, grid or scheme; "
                      "--code radstep lists such changes.");
}
