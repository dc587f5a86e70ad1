import subprocess
import sys
from fractions import Fraction
from math import pi
from xml.etree import ElementTree

import mpmath
import numpy as np
import pytest
from flint import ctx
from matplotlib.figure import Figure

from eulerproof import figures
from eulerproof.errors import InputError
from eulerproof.figures import style


def test_the_command_writes_all_eight_with_their_data(run, tmp_path):
    before = ctx.prec, mpmath.mp.prec
    result = run("figures", "--out", tmp_path / "new", "--N", 40, "--digits", 5)
    names = {f"fig{number}.{ending}" for number in range(1, 9) for ending in ("png", "csv")}
    assert result.status == 0 and {path.name for path in (tmp_path / "new").iterdir()} == names
    assert (tmp_path / "new/fig6.csv").read_text().splitlines()[-1].startswith("40,3.1895e-14,")
    assert (tmp_path / "new/fig1.png").read_bytes().startswith(b"\x89PNG")
    assert (ctx.prec, mpmath.mp.prec) == before


def test_vector_formats_are_whole_and_the_same_on_every_run(run, tmp_path):
    for folder in "ab":
        run(
            "figures",
            2,
            "--format",
            "pdf",
            "--format",
            "svg",
            "--x",
            "pi",
            "--p",
            "1/3",
            "--out",
            tmp_path / folder,
        )
    for name in ("fig2.pdf", "fig2.svg"):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()
    assert (tmp_path / "a/fig2.pdf").read_bytes().rstrip().endswith(b"%%EOF")
    assert ElementTree.parse(tmp_path / "a/fig2.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([9], "numbered 1 to 8"),
        ([1, "--x", "1"], "x changes only figures 2, 6, 7, 8"),
        ([1, 7, "--x", "2pi"], "figure 7: x = 2*pi is on the jump"),
        ([6, "--x", "pi"], "no error to draw"),
        ([6, "--x", "1/2pi"], "--x: ambiguous"),
        ([8, "--N", 10**9], "2,000"),
        ([7, "--N", 1], "at least 10"),
        ([4, "--p", "2"], "between 0 and 1"),
        ([4, "--tau", "-1"], "between 1e-6 and 20"),
        ([4, "--p", "1/2", "--tau", "1"], "not both"),
        ([1, "--digits", 5000], "1,000"),
    ],
)
def test_bad_arguments_get_one_line_and_write_nothing(run, tmp_path, arguments, cause):
    result = run("figures", *arguments, "--out", tmp_path)
    assert result.status == 2 and cause in result.err and result.err.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_errors_below_the_smallest_double_are_drawn_where_they_belong():
    axes = figures.figure6(x="9pi/10", N=501)
    # The first term left out of the ζ series, 2·cos^n(x/2)·sin(nx/2)/n, sets the size.
    assert axes.lines[0].get_ydata()[-1] == pytest.approx(
        502 * np.log10(np.cos(0.45 * pi)) - np.log10(251), abs=1
    )
    assert axes.get_ylim()[0] < -400 and axes.yaxis.get_major_formatter()(-400, 0) == "$10^{-400}$"


def test_figures_draw_on_the_axes_that_they_are_given():
    axes = Figure().subplots(1, 4)
    assert figures.figure1(axes[0]) is axes[0] and figures.planes(axes[1:], x=2.0, tau=0.3) == tuple(axes[1:])
    disc = axes[3].patches[0]
    assert disc.radius == pytest.approx(abs(2 / (1 + np.exp(-0.3 + 1j * (2 - pi)))))
    with pytest.raises(InputError, match="2 matplotlib axes"):
        figures.figure2(axes[0])


@pytest.mark.parametrize("x", [0, "pi", -7.5])
def test_the_planes_can_be_drawn_wherever_a_slider_stops(x):
    assert figures.planes(x=x, tau=0.05)[0].figure._repr_png_().startswith(b"\x89PNG")


def test_captions_follow_the_parameters():
    assert "x = π/8" in figures.caption(7) and "10.055" in figures.caption(7)
    assert "τ = 1/4" in figures.caption(2, tau=0.25)


def test_ticks_are_multiples_of_pi():
    axes = Figure().subplots()
    axes.set_xlim(-pi / 2, pi)
    style.pi_ticks(axes.xaxis, Fraction(1, 2))
    assert [label.get_text() for label in axes.get_xticklabels()] == [
        r"$-\pi/2$",
        "$0$",
        r"$\pi/2$",
        r"$\pi$",
    ]


def test_a_users_text_is_not_mathtext(tmp_path):
    figure = style.new_figure()
    figure.suptitle(style.plain(r"$\nonsense{$.csv"))
    style.save(figure, tmp_path / "title.png")
    with pytest.raises(InputError, match=r"ends in \.png"):
        style.save(figure, tmp_path / "title.jpg")
    assert [path.name for path in tmp_path.iterdir()] == ["title.png"]


def test_the_users_matplotlib_is_left_alone():
    script = """
import sys, matplotlib
before = dict(dict.items(matplotlib.rcParams))
from eulerproof import figures
figures.render(figures.figure1().figure, "svg")
assert dict(dict.items(matplotlib.rcParams)) == before and "matplotlib.pyplot" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
