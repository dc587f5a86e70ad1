"""`audit_rate`, and a result that knows how to show itself."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from eulerproof.audit.findings import Findings
from eulerproof.audit.sweep import as_claim, as_points, run_audit
from eulerproof.report.audit_views import as_html, as_json, as_text
from eulerproof.report.output import progress
from eulerproof.series.builtin import as_series
from eulerproof.series.filters import Filter, as_filter
from eulerproof.series.fourier import FourierSeries

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class RateAudit(Findings):
    """The findings of `audit_rate`. It prints as the command does, and as a table in a notebook."""

    title: str = ""

    def to_json(self) -> dict[str, Any]:
        """The fields of `eulerproof audit --json`."""
        return as_json(self)

    def plot(self, path: Path | str | None = None) -> "Figure":
        """The errors, their envelope, the prediction and the claim; saved if a path is given."""
        from eulerproof.figures.audit import audit_figure
        from eulerproof.figures.style import save

        figure = audit_figure(self, self.title)
        if path is not None:
            save(figure, path)
        return figure

    def __str__(self) -> str:
        return as_text(self, self.title)

    def __repr__(self) -> str:
        return f"<RateAudit at {len(self.points)} point{'s' * (len(self.points) > 1)}: {self.verdict}>"

    def _repr_html_(self) -> str:
        return as_html(self, self.title)


def audit_rate(
    series: FourierSeries | str,
    at: Any = None,
    *,
    rho: Any = None,
    bound: Any = None,
    law: str | None = None,
    filter: Filter | str = "euler",
    exact: Any = None,
    singularities: Iterable[Any] = (),
    executor: Executor | None = None,
    title: str | None = None,
) -> RateAudit:
    """Predict and measure how fast the filtered series converges at x = `at`, and judge a claim about it.

    `at` is one point or several. The claim is `rho`, a formula in x for the convergence factor; or
    `bound`, a formula in N and x that |error| is said not to pass; or `law`: "geometric",
    "root-exponential" or "algebraic". The verdict is "supported", "refuted" or "undecided", and None
    without a claim. `exact` is the true value, and `singularities` are places in x, or "inf" for z = ∞;
    both are worked out if left out. An `executor` runs the points side by side.

    >>> audit = audit_rate("sawtooth", "pi/2", rho="1/cos(x/2)")
    >>> audit.verdict, round(audit.points[0].measured_rho, 4)
    ('supported', 1.4142)
    """
    if title is None:
        title = series if isinstance(series, str) else ""
    series, filter, claim = as_series(series), as_filter(filter), as_claim(rho=rho, bound=bound, law=law)
    points = as_points(series, at)
    with progress("Auditing", len(points)) as advance:
        findings = run_audit(
            series,
            points,
            filter,
            claim,
            exact=exact,
            singularities=singularities,
            executor=executor,
            on_point=advance,
        )
    return RateAudit(**vars(findings), title=title)
