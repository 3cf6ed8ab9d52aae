"""The report's figures, each as a data URI with its alt text."""

import base64
import io
import textwrap
from contextlib import suppress
from dataclasses import replace

from matplotlib import style
from matplotlib.figure import Figure

from coursepkg import plots
from coursepkg.report.analysis import Analysis
from coursepkg.report.findings.fitting import modelled

GREEN = "#007a5a"


def figures(a: Analysis) -> dict[str, tuple[str, str]]:
    # Text stays text in the SVG, so the browser draws it, in whatever script a column is named.
    svg = {"svg.fonttype": "none", "svg.hashsalt": "report"}
    with style.context(["coursepkg.course", svg], after_reset=True):  # not the user's own style
        drawn = {}
        for name, draw, height, alt in (
            ("series", _series, 2.8, "The series against time."),
            ("scale", _scale, 4.6, "The transformed, differenced series, with its ACF and PACF."),
            ("residuals", _residuals, 4.8, "The residuals over time, their ACF and a Q–Q plot."),
            ("portmanteau", _pvalues, 2.4, "Ljung–Box p-values against K, with a line at 0.05."),
            ("forecast", _fan, 3.4, "The end of the series, and the forecasts with their limits."),
        ):
            figure = Figure(figsize=(6.4, height))
            with suppress(ValueError):  # too few values; the section's text says so
                draw(a, figure)
                drawn[name] = _encoded(figure), alt
        return drawn


def _label(a: Analysis) -> str:
    name = "".join(filter(str.isprintable, str(a.fit.series.name or "value")))
    return "\n".join(textwrap.wrap(name, 28, max_lines=2, placeholder="…"))


def _series(a: Analysis, figure: Figure) -> None:
    plots.plot_series(a.fit.series.rename(_label(a)), figure.subplots())


def _scale(a: Analysis, figure: Figure) -> None:
    axes, w = figure.subplot_mosaic("ww;ap"), modelled(a.fit)
    plots.plot_series(w, axes["w"], "series as modelled")
    lags = min(max(20, 2 * a.fit.period + 1), w.count() // 2)
    plots.plot_acf(w, lags, axes["a"])
    plots.plot_pacf(w, lags, axes["p"])


def _residuals(a: Analysis, figure: Figure) -> None:
    axes = figure.subplot_mosaic("ttt;aaq")
    plots.plot_residuals(a.fit, axes["t"])
    plots.plot_residual_acf(a.fit, ax=axes["a"])
    plots.plot_qq(a.fit, axes["q"])


def _pvalues(a: Analysis, figure: Figure) -> None:
    plots.plot_pvalues(a.fit, ax=figure.subplots())


def _fan(a: Analysis, figure: Figure) -> None:
    fc, h = a.forecast, len(a.forecast.mean)
    fc = replace(fc, history=fc.history.rename(_label(a)))
    ax = fc.plot(figure.subplots(), history=max(4 * h, 3 * a.fit.period, 40))
    ax.lines[-1].set_label("model")
    if not isinstance(a.pool, str):
        times, marker = ax.lines[-1].get_xdata(), "_" * (h == 1)
        ax.plot(times, a.pool.mean, color=GREEN, marker=marker, lw=1.2, label="pool")
        for limit, label in (a.pool.lower, "pool's limits"), (a.pool.upper, ""):
            ax.plot(times, limit, color=GREEN, marker=marker, ls=":", label=label)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0)


def _encoded(figure: Figure) -> str:
    for ax in figure.axes:
        for line in ax.lines:
            line.set_rasterized(len(line.get_path()) > 2000)  # keeps the page small
    file = io.BytesIO()
    figure.savefig(file, format="svg", dpi=150, metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(file.getvalue()).decode("ascii")
