"""Figures as a venue gets them. The frames of comparisons are made up, so that they can be awkward."""

import io
import math
import pickle
import re
import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.backends.backend_pdf import PdfPages

import brokerage as bk

LONG = "0.5*uniform:0.123456789012345,0.2345678901234+0.5*uniform:0.34567890123456,0.45678901234567+W$_$W" * 2


@pytest.fixture(autouse=True)
def closed():
    yield
    pyplot.close("all")


def made_up(brokers=("fem", "mbs"), markets=("m",), horizons=(100, 1000, 10_000), bound=math.nan,
            regret=lambda place, horizon: (1 + place) * math.log(horizon)):
    return pd.DataFrame([dict(broker=broker, market=market, horizon=horizon, regret=regret(place, horizon),
                              stderr=regret(place, horizon) / 50, bound=bound)
                         for place, broker in enumerate(brokers) for market in markets for horizon in horizons])


def tick_labels(axis):
    low, high = sorted(axis.get_view_interval())
    return [tick.label1 for tick in axis.get_major_ticks()
            if low <= tick.get_loc() <= high and tick.label1.get_visible() and tick.label1.get_text()]


def assert_fits(figure, width):
    figure.draw_without_rendering()
    assert figure.get_figwidth() == width and not figure.legends
    [legend] = filter(None, (axes.get_legend() for axes in figure.axes))
    assert figure.get_tightbbox(figure.canvas.get_renderer()).y1 * figure.dpi >= legend.get_window_extent().y1 - 1e-6
    texts = [text for axes in figure.axes for text in [axes.title, axes.xaxis.label, axes.yaxis.label,
                                                       *tick_labels(axes.xaxis), *tick_labels(axes.yaxis)]
             if text.get_text()]
    assert min(text.get_fontsize() for text in texts + legend.get_texts()) >= 7
    boxes = [(part, part.get_window_extent()) for part in [legend, *texts, *figure.axes]]
    assert [part for part, box in boxes if not all(figure.bbox.contains(*corner) for corner in box.corners())] == []
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []
    assert min(axes.get_window_extent().width for axes in figure.axes) > 0.9 * figure.dpi


@pytest.mark.parametrize("markets, horizons", [(1, 3), (2, 3), (4, 3), (7, 3), (1, 1), (2, 1), (38, 1)])
def test_one_column_holds_long_names(markets, horizons):
    frame = made_up(["fem", "_mine", LONG, "grid-bandit"], [f"{LONG}{n}{LONG}" for n in range(markets)],
                    [10 ** 6, 10 ** 4, 100][:horizons], bound=1e5)
    figure = bk.plot(frame, width=3.25)
    assert_fits(figure, 3.25)
    names = [axes.get_title() for axes in figure.axes] if horizons > 1 or markets == 1 else [
        label.get_text() for label in figure.axes[0].get_yticklabels()]
    assert len(set(names)) == markets and figure.get_figheight() < 9


def test_the_saved_file_has_the_width_and_no_type_3_font_whatever_the_users_settings():
    with matplotlib.rc_context({"savefig.bbox": "tight", "xtick.labelsize": 30, "pdf.fonttype": 3, "ps.fonttype": 3}):
        settings = dict(matplotlib.rcParams)
        figure = pickle.loads(pickle.dumps(bk.plot(made_up(bound=1e4), width=3.25)))
        assert_fits(figure, 3.25)
        files = {kind: io.BytesIO() for kind in ["pdf", "ps", "eps"]}
        for kind, file in files.items():
            figure.savefig(file, format=kind)
        assert dict(matplotlib.rcParams) == settings
    pdf, *postscript = (file.getvalue() for file in files.values())
    assert b"/MediaBox [ 0 0 234 " in pdf and b"/FontFile2" in pdf and b"/Type3" not in pdf
    for text in postscript:  # A font's first type counts. A second is a fallback for printers that lack Type 42.
        assert set(re.findall(rb"/FontName /.*?/FontType (\d+)", text, re.DOTALL)) == {b"42"}


def test_pdf_pages_get_text_in_the_encoding_of_their_fonts(tmp_path):
    with matplotlib.rc_context({"pdf.compression": 0}), PdfPages(tmp_path / "pages.pdf") as pages:
        pages.savefig(bk.plot(made_up(markets=["m"])))
    assert b"(m)" in (tmp_path / "pages.pdf").read_bytes()


def test_a_single_horizon_gives_dots_with_two_standard_errors():
    [axes] = bk.plot(made_up(horizons=[10], regret=lambda place, _: [50, 100][place])).axes
    assert [label.get_text() for label in axes.get_yticklabels()] == ["fem", "mbs"]
    assert [bars.lines[2][0].get_segments()[0].tolist() for bars in axes.containers] == [
        [[48, 0], [52, 0]], [[96, 1], [104, 1]]]


def looks(brokers):
    lines = {bars.get_label(): bars.lines[0] for bars in bk.plot(made_up(brokers)).axes[0].containers}
    return {name: (line.get_color(), line.get_marker(), line.get_fillstyle()) for name, line in lines.items()}


def test_a_broker_keeps_its_look_and_no_two_share_one():
    many = looks([*(f"mine {n}" for n in range(30)), "fem", "mbs", "bracket", "backtrack", "fepsi", "track", "mean"])
    assert len(set(many.values())) == len(many) > len({look[:2] for look in many.values()})
    few = looks(["mbs", "auto-bits", *(f"mine {n}" for n in range(8))])
    assert len({colour for colour, _, _ in few.values()}) == len({marker for _, marker, _ in few.values()}) == 10
    assert looks(["mbs", "mine 7"]) == looks(["mbs"]) | looks(["mine 7"])
    script = "from brokerage._figures.looks import colour_and_marker as f; print(*f('mine 7'))"
    elsewhere = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert tuple(elsewhere.split()) == looks(["mine 7"])["mine 7"][:2]


@pytest.mark.parametrize("horizons", [(100, 1000), (200, 300), (1_000_000, 1_000_002), (2, 10 ** 18)])
@pytest.mark.parametrize("regret", [lambda place, horizon: place * math.log(horizon),
                                    lambda place, horizon: place * horizon ** 0.5,
                                    lambda place, horizon: (2 + place) * horizon / 100])
def test_bounds_leave_the_regrets_half_of_the_axis_and_axes_have_two_labels(horizons, regret):
    frame = made_up(horizons=horizons, regret=regret, bound=1e6 * regret(1, horizons[-1]))
    figure = bk.plot(frame, width=3.25)
    assert_fits(figure, 3.25)
    [axes] = figure.axes
    least, most, bound = (axes.transData - axes.transAxes).transform(
        [(100, y) for y in [frame.regret.min(), frame.regret.max(), frame.bound[0]]])[:, 1]
    assert 0 < least < least + 0.5 < most < bound < 1
    assert all(len({label.get_text() for label in tick_labels(axis)}) >= 2 for axis in [axes.xaxis, axes.yaxis])


def test_what_rounding_leaves_of_zero_is_drawn_at_zero():
    [axes] = bk.plot(made_up(regret=lambda place, horizon: [1e-28, horizon][place])).axes
    assert list(axes.get_yticks()) == [0, 100, 1000, 10_000]


def test_bounds_can_be_left_out():
    for bounds, names in [(True, ["fem", "mbs", "bound"]), (False, ["fem", "mbs"])]:
        figure = bk.plot(made_up(bound=20), bounds=bounds)
        assert [text.get_text() for text in figure.axes[0].get_legend().get_texts()] == names
        assert any(list(line.get_ydata()) == [20] * 3 for line in figure.axes[0].lines) == bounds


@pytest.mark.parametrize("call, named", [
    (lambda: bk.plot(made_up(), width=234), "inches"), (lambda: bk.plot(made_up(), width="wide"), "inches"),
    (lambda: bk.plot(made_up(markets=range(49))), "49 markets"),
    (lambda: bk.plot(made_up().assign(horizon=0)), "row 1"),
    (lambda: bk.table(pd.concat([made_up()] * 2)), "several rows"), (lambda: bk.table(None), "compare")])
def test_a_refusal_leaves_no_figure_behind(call, named):
    with pytest.raises(ValueError, match=named):
        call()
    assert not pyplot.get_fignums()


@pytest.mark.parametrize("name", ["a\x01b", "a\x00\x1b\ufffeb", "a\ud800--b"])
def test_no_name_spoils_an_svg(name):
    frame = pd.DataFrame({"broker": name, "market": name, "horizon": [8, 16], "regret": 1, "stderr": 0, "bound": None})
    for rows in [frame, frame[:1]]:
        bk.plot(rows).savefig(svg := io.BytesIO(), format="svg")
        assert ElementTree.fromstring(svg.getvalue()).tag.endswith("svg")


def test_a_table_has_the_frames_numbers():
    assert r"uniform & $0{}^\dagger$ & $4{}^\dagger$ \\" in bk.table(
        bk.compare(["fixed:0.5", "fixed:0"], "uniform", 8, runs=2))
