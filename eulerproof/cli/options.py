"""Options that several commands share."""

import click

from eulerproof.numbers.limits import DEFAULT_DIGITS

digits_option = click.option(
    "--digits", type=int, default=DEFAULT_DIGITS, show_default=True, metavar="D", help="Decimal digits."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead of text.")
