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
    if (verdict == RS_STEP_UNSAFE)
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

void rs_report_code_step(rs_page *page, const rs_audit *audit, double t_end)
{
    const rs_code *const code = audit->plan->code;
    const double now = audit->sample->state->time;
    if (rs_code_verdict(audit) == RS_STEP_UNKNOWN) {
        rs_page_write(page, "Step", RS_REPORT_LABELS,
                      "%s is in the run's own record. The rules that the audit knows give %s, set "
                      "by %s.",
                      TIME(((const rs_omissions *)audit->plan->settings)->logged),
                      TIME(audit->code.dt), audit->code_cause);
        rs_page_write(page, "Verdict", RS_REPORT_LABELS,
                      "Unknown: a term that is left out decides the step, and may change the "
                      "limit too; see Assumed.");
        return;
    }
    bool local = false;
    for (size_t r = 0; r < audit->count; r++)
        local = local || audit->rows[r].dt_code > audit->code.dt;
    rs_page_write(page, "Step", RS_REPORT_LABELS, "%s is what %s takes, set by %s%s%s.",
                  TIME(audit->code.dt), code->title, audit->code_cause, local ? " at z = " : "",
                  local ? rs_say(audit->code.z, RS_DISTANCE).text : "");
    if (!isnan(t_end))
        rs_page_write(page, "", RS_REPORT_LABELS, "That makes %s steps %s %s.",
                      rs_say_count(ceil((t_end > now ? t_end - now : t_end) / audit->code.dt)).text,
                      t_end > now ? "to reach t =" : "for another", TIME(t_end));
    write_verdict(page, audit);
}

static void write_advice(rs_page *page, const rs_audit *audit, const rs_advice *advice)
{
    const rs_omissions *const omits = audit->plan->settings;
    const double gain = advice->step.dt / audit->code.dt;
    rs_page_write(page, "  *", RS_REPORT_BULLET, "%s: a step %s%s times %s (%s).", advice->name,
                  omits->incomplete && gain > 1 ? "up to " : "",
                  rs_say_factor(gain > 1 ? gain : 1 / gain).text, gain > 1 ? "longer" : "shorter",
                  TIME(advice->step.dt));
    for (size_t i = 0; i < RS_LENGTH(advice->lines); i++)
        rs_page_write(page, "", RS_REPORT_BULLET + 2, "%s", advice->lines[i]);
    rs_page_write(page, "", RS_REPORT_BULLET, "%s The step is then set by %s.", advice->effect,
                  advice->step.cause);
}

void rs_report_code_advice(rs_page *page, const rs_audit *audit, const rs_advice_list *advice)
{
    const rs_omissions *const omits = audit->plan->settings;
    if (rs_code_verdict(audit) == RS_STEP_UNKNOWN)
        return;
    double to_beat = rs_code_verdict(audit) == RS_STEP_UNSAFE ? 0 : audit->code.dt;
    bool first = true, withheld = false;
    for (const rs_advice *a = advice->list; a < advice->list + advice->count; a++) {
        if ((a->step.dt < RS_USEFUL_GAIN * to_beat && !a->corrects) || a->step.dt > audit->sharp.dt)
            continue;
        if (omits->unguarded && a->step.dt > audit->code.dt) {
            withheld = true;
            continue;
        }
        rs_page_skip(page);
        if (first)
            rs_page_write(page, "", 0,
                          "Remedies, each on its own. %s:", audit->plan->code->pasting);
        write_advice(page, audit, a);
        to_beat = a->step.dt;
        first = false;
    }
    const bool stuck = first && !withheld && rs_code_verdict(audit) != RS_STEP_SOUND;
    if (withheld || stuck || audit->stiffness > 2)
        rs_page_skip(page);
    if (withheld)
        rs_page_write(page, "No advice", RS_REPORT_LABELS,
                      "A term that is left out may break a longer step, and the code has no rule "
                      "against that. If you know it to be slow, add --code-settings unguarded=F.");
    if (stuck)
        rs_page_write(page, "No advice", RS_REPORT_LABELS,
                      "No setting that the audit can vouch for changes the step enough.");
    if (audit->stiffness > 2)
        rs_page_write(page, "Beyond", RS_REPORT_LABELS,
                      "To lengthen the limit itself takes another model, grid or scheme; "
                      "--code radstep lists such changes.");
}
