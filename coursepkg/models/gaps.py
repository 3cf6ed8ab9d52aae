"""Missing values, as in Gómez, Maravall and Peña (1999) (chapter 12).

Put any number in a gap, and give the regression a dummy column that is 1 there. Whatever was put
in is absorbed by the dummy's coefficient, so it cannot affect the result.
"""

import numpy as np
from scipy.linalg import solve_triangular

from coursepkg.common import checks
from coursepkg.common.series import Array, filled
from coursepkg.models import polynomials

BLOCK = 64  # rows taken together between gaps


def positions(values: Array, delta: Array) -> np.ndarray:
    """Where the gaps are. Refuse too many, or any that differencing leaves no way to guess."""
    missing, lost = np.flatnonzero(np.isnan(values)), len(delta) - 1
    if len(missing) > checks.MAX_GAPS:
        raise ValueError(
            f"the series has {len(missing):,} missing values, past the limit of "
            f"{checks.MAX_GAPS:,}; use a stretch with fewer gaps, or aggregate the series"
        )
    checks.cells("a column for each gap", len(values) * len(missing), "use a shorter stretch")
    if (missing < lost).any():  # a later gap can always be forecast from the start-up values
        seen = np.delete(removed_patterns(delta, len(values)), missing, axis=0)
        if np.linalg.matrix_rank(seen) < lost:
            raise ValueError(
                "too much is missing to difference this series, for example the same season in "
                "every year; fill in one of those values, or difference less"
            )
    return missing


def removed_patterns(delta: Array, n: int) -> Array:
    """Columns that span what the differences remove: a level, a slope, a fixed season."""
    if len(delta) == 1:
        return np.empty((n, 0))
    return polynomials.apply(polynomials.ONE, delta, np.eye(n, len(delta) - 1))


def with_dummies(values: Array, delta: Array) -> Array:
    """One dummy column for each gap, then the series with its gaps bridged."""
    missing = positions(values, delta)
    columns = np.zeros((len(values), len(missing) + 1), order="F")
    columns[missing, np.arange(len(missing))] = 1
    columns[:, -1] = filled(values)
    return columns


def differenced(columns: Array, delta: Array) -> Array:
    """The columns of :func:`with_dummies` after differencing, without the start-up rows."""
    if len(delta) == 1:
        return columns
    shifted = columns.copy("F")
    shifted[:, -1] -= columns[0, -1]  # differencing ignores the level; rounding error would not
    return polynomials.apply(delta, polynomials.ONE, shifted)[len(delta) - 1 :]


def errors_across_gaps(whitened: Array, root_v: Array) -> tuple[Array, Array]:
    """Scaled one-step errors and their √vₜ, each using only the values before it.

    This is recursive least squares on the dummy columns. A row that first tells something about
    a dummy's coefficient is used up in learning it, and has no error: it gets NaN. A dummy is
    carried only until its column has died away, which keeps the work in step with their number.
    """
    X, z = whitened[:, :-1], whitened[:, -1]
    n, k = X.shape
    if k == 0:
        return z, root_v
    felt = np.abs(X) > 1e-15
    first, end = felt.argmax(axis=0), n - felt[::-1].argmax(axis=0)
    errors, inflation = np.full(n, np.nan), np.ones(n)
    beta, covariance, unknown = np.zeros(k), np.zeros((k, k)), np.eye(k)
    t = learnt = 0
    while t < n:
        live = np.flatnonzero((first <= t) & (t < end))
        pairs, learning = np.ix_(live, live), learnt < np.sum(first <= t)
        rows = slice(t, t + 1 if learning else first[first > t].min(initial=min(t + BLOCK, n)))
        x = X[rows, live]
        error, spread = z[rows] - x @ beta[live], covariance[pairs] @ x.T
        variance = np.eye(len(x)) + x @ spread
        if learning and x[0] @ (new := unknown[pairs] @ x[0]) > 1e-10 * (x[0] @ x[0]):
            gain, learnt = new[:, None] / (x[0] @ new), learnt + 1
            unknown[pairs] -= gain * new
            covariance[pairs] += gain * (variance * gain - spread).T - spread * gain.T
            beta[live] += gain @ error
        else:
            root = np.linalg.cholesky(variance)
            scaled = solve_triangular(root, np.column_stack([spread.T, error]), lower=True)
            gain, errors[rows], inflation[rows] = scaled[:, :-1].T, scaled[:, -1], root.diagonal()
            covariance[pairs] -= gain @ gain.T
            beta[live] += gain @ errors[rows]
        t = int(rows.stop)
    return errors, root_v * inflation
