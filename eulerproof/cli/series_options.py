"""The SERIES argument and its options, which `sum` and `audit` share."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from eulerproof.errors import InputError

if TYPE_CHECKING:
    import sympy

    from eulerproof.series.fourier import FourierSeries

_BASES = ("fourier", "chebyshev", "power")
_KINDS = ("name", "cos", "sin", "term", "function", "coefficients", "samples")

_PARAMETERS = (
    click.argument("name", metavar="[SERIES]", required=False),
    click.option("--cos", metavar="EXPR", help="The coefficient of cos(nx), for n ≥ 1."),
    click.option("--sin", metavar="EXPR", help="The coefficient of sin(nx), for n ≥ 1."),
    click.option("--mean", metavar="EXPR", help="The constant term, with --cos or --sin.  [default: 0]"),
    click.option("--term", metavar="EXPR", help="The term of a plain series, for n ≥ 1."),
    click.option(
        "--from", "first", type=int, metavar="K", help="The first n of those formulas.  [default: 1]"
    ),
    click.option("--function", metavar="EXPR", help="A formula in x, over one period."),
    click.option("--interval", nargs=2, metavar="A B", help="That period, or Chebyshev's interval."),
    click.option("--coefficients", metavar="FILE", help="Columns n,a,b or n,re,im, as text or an array."),
    click.option("--samples", metavar="FILE", help="Values on an equispaced or a Chebyshev grid."),
    click.option("--basis", type=click.Choice(_BASES, case_sensitive=False), help="[default: fourier]"),
    click.option("--variable", metavar="NAME", help="An array, sheet, table or slice of the file."),
    click.option("--columns", metavar="NAMES", help="What the file's columns hold, such as n,a,b."),
    click.option("--first-n", type=int, metavar="N", help="The n of the first row, if no column gives it."),
    click.option("--fft", is_flag=True, default=None, help="The file's second half holds the negative n."),
    click.option(
        "--rfft", is_flag=True, default=None, help="The file holds c_0, c_1, ... of a real function."
    ),
    click.option("--real", is_flag=True, default=None, help="The file's c_n have c_-n = conj(c_n)."),
    click.option("--missing-zero", is_flag=True, default=None, help="What the file leaves out is zero."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The file's decimal mark."),
    click.option("--data-digits", metavar="D", help="How many digits of the file are right, or 'exact'."),
    click.option("--noise", metavar="SIZE", help="The absolute error of the file's entries."),
    click.option("--period", metavar="P", help="The period of coefficients or a built-in.  [default: 2pi]"),
)

# Options that mean something only beside another.
_COMPANIONS = {
    "mean": ("cos", "sin"),
    "first": ("term", "cos", "sin"),
    "interval": ("function", "coefficients", "samples"),
    "period": ("name", "cos", "sin", "coefficients", "samples"),
    **dict.fromkeys(("columns", "first_n", "fft", "rfft", "real", "missing_zero"), ("coefficients",)),
    **dict.fromkeys(("variable", "decimal", "data_digits", "noise"), ("coefficients", "samples")),
}
_IN_BASIS = {
    "chebyshev": ("cos", "function", "coefficients", "samples"),
    "power": ("term", "coefficients"),
}


@dataclass(frozen=True)
class SeriesChoice:
    """The series as the command line describes it."""

    name: str | None = None
    cos: str | None = None
    sin: str | None = None
    mean: str | None = None
    term: str | None = None
    function: str | None = None
    interval: tuple[str, str] | None = None
    coefficients: str | None = None
    columns: str | None = None
    first_n: int | None = None
    fft: bool | None = None
    real: bool | None = None
    missing_zero: bool | None = None
    decimal: str | None = None
    data_digits: str | None = None
    noise: str | None = None
    period: str | None = None
    samples: str | None = None
    basis: str | None = None
    variable: str | None = None
    rfft: bool | None = None
    first: int | None = None

    @property
    def given(self) -> list[str]:
        return [field.name for field in fields(self) if getattr(self, field.name) is not None]

    @property
    def label(self) -> str:
        """A short description in the user's own words, for a title."""
        if self.first is not None:
            return f"{replace(self, first=None).label}, from n = {self.first}"
        if self.function is not None:
            return "{} on [{}, {}]".format(self.function, *self._ends)
        if self.term is not None:
            return f"Σ ({self.term})·z^n" if self.basis == "power" else f"Σ {self.term}"
        names = {"cos": "T_n(x)" if self.basis == "chebyshev" else "cos(nx)", "sin": "sin(nx)"}
        waves = [f"Σ ({formula})·{name}" for wave, name in names.items() if (formula := getattr(self, wave))]
        return self.name or self.coefficients or self.samples or " + ".join(filter(None, [self.mean, *waves]))

    @property
    def _ends(self) -> tuple[str, str]:
        return self.interval or (("-1", "1") if self.basis == "chebyshev" else ("-pi", "pi"))

    def build(self) -> "FourierSeries":
        self._require_one_series()
        if self.coefficients is not None or self.samples is not None:
            return self._from_data()
        series = self._from_formulas().in_basis(self.basis or "fourier", self._chebyshev_interval())
        return series if self.period is None else series.with_period(self._formula("period"))

    def _chebyshev_interval(self) -> list["sympy.Expr"] | None:
        is_given = self.interval is not None and (self.function is None or self.basis == "chebyshev")
        return [parse_option("--interval", end) for end in self._ends] if is_given else None

    def _from_formulas(self) -> "FourierSeries":
        from eulerproof.series.builtin import as_series
        from eulerproof.series.fourier import FourierSeries

        if self.name is not None:
            return as_series(self.name)
        if self.function is not None:
            from eulerproof.inputs.functions import series_from_function

            ends = [parse_option("--interval", end) for end in self._ends]
            return series_from_function(self._formula("function", "x"), ends, basis=self.basis or "fourier")
        if self.first is not None:
            series = replace(self._from_index(self.first), first=self.first)
        elif self.term is not None:
            series = FourierSeries.from_term(self._formula("term", "n"))
        else:
            cos, sin = self._formula("cos", "n"), self._formula("sin", "n")
            series = FourierSeries.from_formulas(cos=cos, sin=sin, mean=self._formula("mean"))
        texts = filter(None, (self.term, self.cos, self.sin))
        return series.typed_as(*texts, first=1 if self.first is None else self.first)

    def _from_index(self, first: int) -> "FourierSeries":
        import sympy

        from eulerproof.series.written import plain_series, wave_series

        if self.term is not None:
            return plain_series(self._formula("term", "n"), first)
        cos, sin = (
            wave_series(wave, self._formula(wave.__name__, "n"), first) for wave in (sympy.cos, sympy.sin)
        )
        return cos + sin + self._formula("mean")

    def _from_data(self) -> "FourierSeries":
        from eulerproof.inputs.samples import series_from_samples
        from eulerproof.inputs.tables import series_from_file

        if self.samples is not None:
            return series_from_samples(self.samples, **self.reading())
        return series_from_file(self.coefficients, **self.reading())

    def reading(self) -> dict[str, Any]:
        """The options that say how to read the file, as keywords."""
        self._require_one_series()
        options = {name: getattr(self, name) for name in self.given if name not in _KINDS}
        options |= {name: self._formula(name) for name in ("noise", "period") if name in options}
        return options | {"interval": self._chebyshev_interval()}

    def _formula(self, option: str, *variables: str) -> "sympy.Expr":
        text = getattr(self, option)
        return parse_option(_flag(option), "0" if text is None else text, *variables)

    def _require_one_series(self) -> None:
        given = self.given
        kinds = [kind for kind in _KINDS if kind in given]
        if not kinds:
            raise InputError(
                "give a series: a name such as sawtooth, --cos or --sin, --term, --function, "
                "--coefficients or --samples"
            )
        if len(kinds) > 1 and kinds != ["cos", "sin"]:
            first, last = (
                repr(self.name) if kind == "name" else _flag(kind) for kind in (kinds[0], kinds[-1])
            )
            raise InputError(f"give one series, not both {first} and {last}")
        for option, partners in _COMPANIONS.items():
            if option in given and kinds[0] not in partners:
                raise InputError(f"{_flag(option)} goes only with {' or '.join(map(_flag, partners))}")
        if not set(kinds) <= set(allowed := _IN_BASIS.get(self.basis or "", _KINDS)):
            raise InputError(f"--basis {self.basis} goes only with {' or '.join(map(_flag, allowed))}")


def series_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add SERIES and its options to a command, which receives them all as `series: SeriesChoice`."""

    @wraps(command)
    def gathered(**options: Any) -> Any:
        choice = SeriesChoice(**{field.name: options.pop(field.name) for field in fields(SeriesChoice)})
        return command(series=choice, **options)

    for parameter in reversed(_PARAMETERS):
        gathered = parameter(gathered)
    return gathered


def parse_option(flag: str, text: str, *variables: str) -> "sympy.Expr":
    """An option's formula in `variables`. A refusal says which option it is about."""
    from eulerproof.formulas.parser import parse_formula

    try:
        return parse_formula(text, variables=variables)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None


def _flag(option: str) -> str:
    return {"name": "a built-in series", "first": "--from"}.get(option, "--" + option.replace("_", "-"))
