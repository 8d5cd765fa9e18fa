# The exact solution of a shock tube in an ideal gas:
#   awk -v gamma=G -v left="RHO U P" -v right="RHO U P" -f riemann.awk
# For each line that starts with a speed (z - z0) / t, writes rho, u and p there.

# The speed that side s gives up across its wave, on the way to the pressure p.
function given_up(s, p) {
    if (p > P[s])
        return (p - P[s]) * sqrt(2 / (RHO[s] * ((gamma + 1) * p + (gamma - 1) * P[s])))
    return 2 * C[s] / (gamma - 1) * ((p / P[s]) ^ ((gamma - 1) / (2 * gamma)) - 1)
}

# Sides are -1 and 1. Speeds count outward from the contact, so both are treated alike.
function sample(s, speed,    ratio, shock, c) {
    ratio = p_star / P[s]
    shock = s * U[s] + C[s] * sqrt(((gamma + 1) * ratio + gamma - 1) / (2 * gamma))
    if (speed > (ratio > 1 ? shock : s * U[s] + C[s]))
        return RHO[s] " " U[s] " " P[s]
    if (ratio > 1)
        return RHO[s] * (shock - s * U[s]) / (shock - s * u_star) " " u_star " " p_star
    c = (2 * C[s] + (gamma - 1) * (speed - s * U[s])) / (gamma + 1)
    if (c < C[s] * ratio ^ ((gamma - 1) / (2 * gamma)))
        return RHO[s] * ratio ^ (1 / gamma) " " u_star " " p_star
    ratio = (c / C[s]) ^ (2 / (gamma - 1))
    return RHO[s] * ratio " " s * (speed - c) " " P[s] * ratio ^ gamma
}

BEGIN {
    CONVFMT = "%.12g"
    for (s = -1; s <= 1; s += 2) {
        split(s < 0 ? left : right, state)
        RHO[s] = state[1]; U[s] = state[2]; P[s] = state[3]
        C[s] = sqrt(gamma * P[s] / RHO[s])
    }
    low = 1e-30; high = 1e30
    for (n = 0; n < 100; n++) {
        p_star = sqrt(low * high)
        if (given_up(-1, p_star) + given_up(1, p_star) > U[-1] - U[1]) high = p_star
        else low = p_star
    }
    u_star = U[1] + given_up(1, p_star)
}

{ print ($1 < u_star ? sample(-1, -$1) : sample(1, $1)) }
