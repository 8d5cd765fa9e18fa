#!/usr/bin/perl
# muram-run.pl FOLDER [NAME=VALUE...]: writes a small run in MURaM's layout, with cells of 32 km by
# 72 km. In the cell (i, j, k), of which i is the height:
#   rho = RHO exp(-WAVE i / 10),  T = TEMP + WAVE (100 j + 10 k),  u = FLOW (1, 2, 2) / 3,
#   B = (FIELD, 0, 0) gauss,  Q = -HEAT e in the plane i = 2 and 0 elsewhere.
# The gas is ideal, with mu = 1.25. CUBES are those of T and p, and TABLE is that of the gas.
# MORE ends parameters.dat, and LOGGED is the step in the Header.
use strict;
use warnings;

my $folder = shift;
my %o = (n => '8,4,3', iteration => 100, rho => 3e-7, temp => 6000, wave => 0, flow => 0,
    field => 0, heat => '', cubes => 1, table => 0, more => '', logged => 0, map { split /=/, $_, 2 } @ARGV);
my @n = split /,/, $o{n};
my $per_degree = 8.314462618e7 / 1.25;
my $suffix = sprintf '%06d', $o{iteration};

sub put {
    my ($name, @text) = @_;
    open my $file, '>:raw', "$folder/$name" or die "$name: $!";
    print $file @text;
}

sub cube {
    my ($name, $value) = @_;
    my @values = map {
        my ($i, $j, $k) = ($_ % $n[0], int($_ / $n[0]) % $n[1], int($_ / $n[0] / $n[1]));
        my $t = $o{temp} + $o{wave} * (100 * $j + 10 * $k);
        my $rho = $o{rho} * exp(-$o{wave} * $i / 10);
        $value->($rho, $t, $per_degree * $rho * $t, $i);
    } 0 .. $n[0] * $n[1] * $n[2] - 1;
    put "3D/$name.$suffix", pack 'f*', @values;
}

mkdir $folder;
mkdir "$folder/3D";
my @flow = map { $o{flow} * $_ / 3 } 1, 2, 2;
my @constants = (undef, @flow, undef, $o{field} / sqrt(16 * atan2(1, 1)), 0, 0);
for my $v (0 .. 7) {
    cube "result_prim_$v", sub { $constants[$v] // ($v == 0 ? $_[0] : 1.5 * $_[2]) };
}
cube 'eosT', sub { $_[1] } if $o{cubes};
cube 'eosP', sub { $_[2] } if $o{cubes};
cube 'Qtot', sub { $_[3] == 2 ? -$o{heat} * 1.5 * $_[2] : 0 } if $o{heat} ne '';
put "3D/Header.$suffix", "@n 3200000.0 7200000.0 7200000.0 250.5 $o{logged} 6000000.0";

my @nodes = ([24, -25], [31, -25], [24, -10], [31, -10]);    # ln of the energy, and of rho
put 'eos.dat', pack 'f*', 2, 2, 2, 2, 24, 31, -25, -10, 0, 1, 0, 1, 0, 0,
    (map { $_->[0] + $_->[1] - log 1.5 } @nodes), (map { $_->[0] - log(1.5 * $per_degree) } @nodes)
    if $o{table};
put 'parameters.dat', <<END;
# The grid
NDIM    = 3 |
gxmin   = 0 0 0 | a corner
gxmax   = @{[32e5 * $n[0], 72e5 * $n[1], 72e5 * $n[2]]}
gsize   = @n
periods = 0 1 1
path_3D = 3D/
CFL     = 1.5\t| the Courant number
param_gravity = 2.74e4
param_va_max  = 6e6
rt_cfl   = 0.5;
rt_tstep = 1
$o{more}
END
utime 0, 0, "$folder/parameters.dat";
