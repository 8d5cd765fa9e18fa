#!/usr/bin/perl
# pencil-run.pl FOLDER [NAME=VALUE...]: writes a small run in the Pencil Code's layout.
# In its units of 1 Mm, 1 km/s and 1e-6 g/cm3, with s = sin(2 pi x / Lx) and c = cos(2 pi y / Ly):
#   rho = RHO exp(-WAVE z) (1 + WAVE s / 10),  T = TEMP (1 + WAVE (c + z) / 10),
#   u = FLOW (s, c, z),  A = (0, FIELD s, 0) or B = (0, FIELD, 0).
# The cells are cubes of side 0.125, unless STRETCH makes z = sinh(STRETCH z') / STRETCH.
use strict;
use warnings;

my $folder = shift;
my %o = (
    n => '1,1,16', procs => '1,1,1', ghosts => 3, real => 'd', order => '<', layout => 'dist',
    file => 'var.dat', time => 2, density => 'lnrho', heat => 'ss', flat => 0, stretch => 0,
    rho => 0.01, temp => 1e5, wave => 0, flow => 0, field => '', aux => '', aux_name => 'kapparho',
    init => '',
    eos => 'gamma=1.6666666666666667, cp=0.034643636, cs0=20., rho0=0.1',
    radiation => "opacity_type='kappa_cst', kappa_cst=24000.", run => '', steps => 'nt=10',
    groups => '', field_names => 'ax,ay,az',
    map { split /=/, $_, 2 } @ARGV);
my @n = split /,/, $o{n};
my @procs = $o{layout} eq 'dist' ? split /,/, $o{procs} : (1, 1, 1);
my ($g, $real, $tau) = ($o{ghosts}, "$o{real}$o{order}", 8 * atan2(1, 1));
my @m = map { $n[$_] / $procs[$_] + 2 * $g } 0 .. 2;
my @evolved = (qw(ux uy uz), $o{density}, $o{heat}, $o{field} ne '' ? split(/,/, $o{field_names}) : ());
my @names = (@evolved, $o{aux} ne '' ? $o{aux_name} : ());

sub put {
    my ($name, @text) = @_;
    my $path = '';
    mkdir($path .= $_) for "$folder/$name" =~ m{([^/]*/)}g;
    open my $file, '>:raw', "$folder/$name" or die "$name: $!";
    print $file @text;
}

sub record { my $size = pack "L$o{order}", length $_[0]; return $size . $_[0] . $size }

sub coordinate {
    my ($axis, $index) = @_;
    my ($x, $k) = ($n[$axis] > 1 ? 0.125 * ($index - $g) : 0, $o{stretch});
    return $axis == 2 && $k ? (exp($k * $x) - exp(-$k * $x)) / (2 * $k) : $x;
}

sub value {
    my ($name, $x, $y, $z) = @_;
    my ($s, $c) = (sin($tau * $x / (0.125 * $n[0])), cos($tau * $y / (0.125 * $n[1])));
    my $rho = $o{rho} * exp(-$o{wave} * $z) * (1 + $o{wave} * $s / 10);
    my $t = $o{temp} * (1 + $o{wave} * ($c + $z) / 10);
    my $cv = 0.6 * 0.034643636;
    my %all = (
        ux => $o{flow} * $s, uy => $o{flow} * $c, uz => $o{flow} * $z, ay => ($o{field} || 0) * $s,
        by => ($o{field} || 0),
        rho => $rho, lnrho => log $rho, TT => $t, lnTT => log $t, $o{aux_name} => $o{aux},
        ss => $o{entropy} // $cv * (log($t * $cv * 10 / 9 / 400) - 2 / 3 * log($rho / 0.1)));
    return $all{$name} // 0;
}

sub sizes {
    my ($m, $last) = @_;
    return "@$m " . @evolved . " 2 0\n" . ($o{real} eq 'd' ? 'D' : 'S') . "\n$g $g $g\n$last\n";
}

for my $p (0 .. $procs[0] * $procs[1] * $procs[2] - 1) {
    my @at = ($p % $procs[0], int($p / $procs[0]) % $procs[1], int($p / $procs[0] / $procs[1]));
    my @axes = map {
        my $axis = $_;
        [map { coordinate($axis, $at[$axis] * ($m[$axis] - 2 * $g) + $_) } 0 .. $m[$axis] - 1]
    } 0 .. 2;
    my @stored = @axes;
    $stored[$n[0] == 1 ? 0 : 1] = [0] if $o{flat};
    my $data = '';
    for my $name (@names) {
        for my $z (@{$stored[2]}) {
            for my $y (@{$stored[1]}) {
                $data .= pack "$real*", map { value($name, $_, $y, $z) } @{$stored[0]};
            }
        }
    }
    my $grid = record(pack "$real*", $o{time}, (map { @$_ } @axes), (0.125) x 3);
    if ($o{layout} eq 'dist') {
        put "data/proc$p/$o{file}", record($data), $grid;
        put "data/proc$p/dim.dat", sizes(\@m, "@at");
    } else {
        put "data/allprocs/$o{file}", $data, $grid;
    }
}
put 'data/dim.dat', sizes([map { $_ + 2 * $g } @n], join(' ', split(/,/, $o{procs}), 1));
put 'data/index.pro', (map { " i$names[$_]=" . ($_ + 1) . "\n" } 0 .. $#names), " irho=0\n";
put 'data/param.nml', <<END;
&INIT_PARS
 UNIT_LENGTH=1.0E+008, UNIT_VELOCITY=1.0E+005, UNIT_DENSITY=1.0E-006, UNIT_TEMPERATURE=1.0,
 MU0=1.0E+004, LPERI= 2*T,F, BCZ= 2*'s  ','a  ', 2*'s  ',
 LEQUIDIST=T,T,@{[$o{stretch} ? 'F' : 'T']}, LWRITE_2D=@{[$o{flat} ? 'T' : 'F']}, $o{init}
 /
&EOS_INIT_PARS $o{eos} /
&GRAV_INIT_PARS GRAVZ_PROFILE='const', GRAVZ=-1.0E-003 /
&RADIATION_INIT_PARS
 RADX=@{[$n[0] > 1 ? 1 : 0]}, RADY=@{[$n[1] > 1 ? 1 : 0]}, BC_RAD= 2*'p:p','S:S', ANGLE_WEIGHT='corrected',
 $o{radiation}
 /
$o{groups}
END
put 'run.in', "! written by a person\n&run_pars\n  $o{steps}, dtmin=1e-12 ! steps\n/\n$o{run}\n";
