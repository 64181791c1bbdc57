"""An option that takes all the files after it, as a shell pattern gives them."""

import click


def taking_many(option: str) -> type[click.Command]:
    """The class of a command with such an option."""

    class Command(click.Command):
        def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
            spelled: list[str] = []
            for argument in args:
                if spelled[-2:-1] == [option] and not argument.startswith("-"):
                    spelled.append(option)
                spelled.append(argument)
            return super().parse_args(ctx, spelled)

    return Command
