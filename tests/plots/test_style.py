from concurrent.futures import ThreadPoolExecutor

import matplotlib

from asymkit.plots import style


def draw(figure):
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1e-5], "o-", label=style.PHI)
    axes.legend()


def test_another_thread_neither_sees_the_style_nor_changes_it(tmp_path, monkeypatch):
    monkeypatch.setitem(matplotlib.rcParams, "font.size", 7)

    def draw_while_disturbed(figure):
        with ThreadPoolExecutor(1) as other:
            assert other.submit(matplotlib.rcParams.get, "font.size").result() == 7
            other.submit(matplotlib.rcParams.update, {"font.size": 20}).result()
        assert figure.suptitle("title", size="medium").get_fontsize() == 11

    style.save(tmp_path / "plot.svg", draw_while_disturbed, {})
    assert matplotlib.rcParams["font.size"] == 20
    assert type(matplotlib.rcParams) is matplotlib.RcParams


def test_threads_draw_what_matplotlib_draws_with_the_style_set(tmp_path):
    with matplotlib.rc_context(style._STYLE):
        expected = style.save(tmp_path / "plot.png", draw, {}).read_bytes()
    with ThreadPoolExecutor(3) as threads:
        paths = threads.map(lambda n: style.save(tmp_path / f"{n}.png", draw, {}), range(3))
        assert {path.read_bytes() for path in paths} == {expected}
